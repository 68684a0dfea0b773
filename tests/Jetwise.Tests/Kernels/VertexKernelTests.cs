using System.Numerics;
using static Jetwise.Models.LorentzStructure;

namespace Jetwise.Tests;

/// <summary>Compiled vertices against the interpreter, which sums over every index.</summary>
[Trait("Category", "Quick")]
public unsafe class VertexKernelTests
{
    private const Spin S = Spin.Scalar, F = Spin.Fermion, V = Spin.Vector;

    private static readonly Dictionary<string, (Spin[] Spins, LorentzStructure Structure)> Structures = new()
    {
        ["three vectors"] = ([V, V, V], Qcd.ThreeVectors),
        ["chiral"] = ([F, F, V], Gamma(3, 2, -1) * Of(LorentzTensor.ProjP, -1, 1)),
        ["dipole"] = ([F, F, V, S], Of(LorentzTensor.Sigma, 3, -2, 1, -1) * P(-2, 3) * Of(LorentzTensor.Gamma5, -1, 2)),
        ["dual"] = ([V, V, S], Of(LorentzTensor.Epsilon, 1, 2, -1, -2) * P(-1, 1) * P(-2, 2)),
        ["four fermions"] = ([F, F, F, F], (Gamma(-1, 2, 1) * Gamma(-1, 4, 3)) - (Gamma(-1, 4, 1) * Gamma(-1, 2, 3))),
        ["spin 2"] = ([F, F, Spin.Tensor], Gamma(1003, 2, 1) * (P(2003, 1) - P(2003, 2))),
        ["spin 3/2"] = ([F, Spin.RaritaSchwinger, V], P(-1, 3) * Gamma(-1, 2, -2) * Gamma(3, -2, -3) * Gamma(2, -3, 1)),
        ["four field strengths"] = ([V, V, V, V], TraceOfFourStrengths()),
    };

    public static TheoryData<string> Names => [.. Structures.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_kernel_gives_the_interpreter_s_value_for_every_outgoing_leg(string name)
    {
        (Spin[] spins, LorentzStructure structure) = Structures[name];
        var random = new RandomStream(5);
        Complex Any() => new(random.Next() - 0.5, random.Next() - 0.5);
        Complex[][] waves = Array.ConvertAll(spins, spin => Enumerable.Range(0, spin.Components).Select(_ => Any()).ToArray());
        double[][] momenta = Array.ConvertAll(spins, _ => new[] { random.Next(), random.Next(), random.Next(), random.Next() });
        momenta[^1] = [.. Enumerable.Range(0, 4).Select(mu => -momenta[..^1].Sum(p => p[mu]))];
        Complex coupling = Any(), expected = coupling * LorentzInterpreter.Evaluate(structure, spins, waves, momenta);
        Assert.True(expected.Magnitude > 1e-4);
        for (int target = 0; target < spins.Length; target++)
        {
            // A fermion that is made stands last, and so has passed the later ones.
            int passed = spins[(target + 1)..].Count(IsFermion), sign = IsFermion(spins[target]) && passed % 2 == 1 ? -1 : 1;
            Assert.InRange(
                ((sign * Compiled(structure, spins, waves, momenta, coupling, target)) - expected).Magnitude, 0, 1e-12);
        }
    }

    private static bool IsFermion(Spin spin) => spin is Spin.Fermion or Spin.RaritaSchwinger;

    /// <summary>
    /// F^μ_ν F^ν_ρ F^ρ_σ F^σ_μ in its three orders, as in a quartic gauge coupling of dimension 8. It has 48 terms.
    /// </summary>
    private static LorentzStructure TraceOfFourStrengths()
    {
        // Each strength gives its momentum to one neighbour, and its polarisation to the other.
        LorentzStructure Link(int from, bool isMomentum, int to, bool isOtherMomentum) => (isMomentum, isOtherMomentum) switch
        {
            (true, true) => P(-from, from) * P(-from, to),
            (true, false) => P(to, from),
            (false, true) => P(from, to),
            _ => Metric(from, to),
        };
        IEnumerable<LorentzStructure> terms =
            from ring in (int[][])[[1, 2, 3, 4], [1, 2, 4, 3], [1, 3, 2, 4]]
            from turned in Enumerable.Range(0, 16)
            select (1 - (2 * (int.PopCount(turned) % 2))) * Enumerable.Range(0, 4)
                .Select(at => Link(ring[at], (turned >> at & 1) != 0, ring[(at + 1) % 4], (turned >> ((at + 1) % 4) & 1) == 0))
                .Aggregate((a, b) => a * b);
        return terms.Aggregate((a, b) => a + b);
    }

    /// <summary>Makes the current of one leg, and closes it with that leg's wave function.</summary>
    private static Complex Compiled(
        LorentzStructure structure, Spin[] spins, Complex[][] waves, double[][] momenta, Complex coupling, int target)
    {
        const int Room = 64;
        var kernel = VertexKernel.Of([structure], Array.ConvertAll(spins, spin => new KernelLeg(spin)), target);
        var scratch = new Scratch();
        int result = Room * (spins.Length + 1), work = result + Room;
        Lanes* memory = scratch.TakeZeroed<Lanes>(work + kernel.WorkSize);
        (memory[0], memory[1]) = (new(coupling.Real), new(coupling.Imaginary));
        List<int> arguments = [result, work, 0];
        for (int leg = 0; leg < spins.Length; leg++)
        {
            double[] numbers = [.. momenta[leg], .. waves[leg].SelectMany(value => new[] { value.Real, value.Imaginary })];
            Array.ConvertAll(numbers, number => new Lanes(number)).CopyTo(new Span<Lanes>(memory + (Room * (leg + 1)), Room));
            arguments.AddRange(leg == target ? [] : [(Room * (leg + 1)) + 4, Room * (leg + 1)]);
        }

        fixed (int* at = arguments.ToArray())
        {
            kernel.Run(memory, at);
        }

        Lanes* own = memory + (Room * (target + 1)) + 4;
        ComplexLanes value = spins[target] == Spin.Fermion ? QuarkVertex.Close((Spinor*)(memory + result), (Spinor*)own)
            : PlainFields.Close(spins[target], (ComplexLanes*)(memory + result), (ComplexLanes*)own);
        GC.KeepAlive(scratch);
        return new(value.Re[0], value.Im[0]);
    }
}
