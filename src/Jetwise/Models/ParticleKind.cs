namespace Jetwise.Models;

/// <summary>The value is 2S + 1.</summary>
internal enum Spin : byte
{
    Scalar = 1,
    Fermion = 2,
    Vector = 3,
    RaritaSchwinger = 4,
    Tensor = 5,
}

/// <summary>One particle of a model. Its antiparticle is another, unless it is its own.</summary>
/// <param name="Code">The PDG code.</param>
/// <param name="Name">Its name in a process.</param>
/// <param name="AntiName">That of the antiparticle; the same if it is its own.</param>
/// <param name="Spin">The spin.</param>
/// <param name="Colour">The dimension of its representation: 1, ±3, ±6 or 8, negative for the conjugate one.</param>
/// <param name="ThreeCharge">Three times the electric charge.</param>
internal sealed record ParticleKind(int Code, string Name, string AntiName, Spin Spin, int Colour, int ThreeCharge)
{
    /// <summary>Null if it has none.</summary>
    public Parameter? Mass { get; init; }

    public Parameter? Width { get; init; }

    /// <summary>The mass that an event gives it if the amplitudes take it as massless, as they do a lepton.</summary>
    public double ShowerMass { get; init; }

    /// <summary>Whether it stays on its shell, by default, when it decays in a chain.</summary>
    public bool IsNarrow { get; init; }

    /// <summary>Other words by which a process may name it.</summary>
    public string[] Words { get; init; } = [];

    /// <summary>What a UFO model calls it, if that is another spelling than <see cref="Name"/> and names nothing else.</summary>
    public string? OwnName { get; init; }

    public string? OwnAntiName { get; init; }

    /// <summary>Null if it has the usual one of its spin.</summary>
    public CustomPropagator? Propagator { get; init; }

    public int AntiCode => Name == AntiName ? Code : -Code;

    /// <summary>Its name without a charge or a bar, as <c>--mass</c> takes it.</summary>
    public string Species => Name.TrimEnd('~', '+', '-');

    public bool IsFermion => Spin is Spin.Fermion or Spin.RaritaSchwinger;

    public bool IsColoured => Colour != 1;

    public bool IsTriplet => Colour is 3 or -3;

    public ParticleKind Anti() => Name == AntiName ? this : this with
    {
        Code = -Code,
        Name = AntiName,
        AntiName = Name,
        OwnName = OwnAntiName,
        OwnAntiName = OwnName,
        Colour = Colour is 1 or 8 ? Colour : -Colour,
        ThreeCharge = -ThreeCharge,
    };

    public bool Equals(ParticleKind? other) => other?.Code == Code && other.Name == Name;

    public override int GetHashCode() => Code;
}
