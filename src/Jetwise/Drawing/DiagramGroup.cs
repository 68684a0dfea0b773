using Jetwise.Models;
using Jetwise.Processes;
using Jetwise.Skeletons;

namespace Jetwise.Drawing;

/// <summary>The diagrams of one subprocess, with those of its decays.</summary>
internal sealed class DiagramGroup
{
    private readonly DiagramCensus census;
    private readonly Skeleton skeleton;

    private DiagramGroup(ProcessPattern subprocess, Skeleton skeleton, DiagramCensus census)
    {
        (Subprocess, this.skeleton, this.census) = (subprocess, skeleton, census);
        Counts = Count(skeleton, subprocess.Incoming, subprocess.Particles);
    }

    /// <summary>Its particles are definite, and stand as they were written.</summary>
    public ProcessPattern Subprocess { get; }

    public OrderCounts Counts { get; }

    public Model Model => skeleton.Model;

    /// <summary>One for each subprocess of a sum. Two that differ only by swapping the beams have the same diagrams.</summary>
    public static IEnumerable<DiagramGroup> Of(ProcessPattern[] terms, Sums sums, DiagramCensus census)
    {
        HashSet<string> seen = [];
        foreach (ProcessPattern term in terms)
        {
            if (term.Particles.Length > Process.MaxOutgoing)
            {
                throw InputException.Of(
                    $"\"{term}\" has {term.Particles.Length} outgoing particles; the limit is {Process.MaxOutgoing}.");
            }

            var search = SubprocessSearch.InSum(term, terms, sums);
            List<Subprocess> found = search.Run();
            ProcessOrders.Check(term, search.OrdersOf(found));
            foreach (Subprocess one in found)
            {
                ProcessPattern definite = AsWritten(one, term, sums);
                if (seen.Add($"{Chain.KeyOf(definite.Incoming)} > {Chain.KeyOf(definite.Particles)} {term.Choice.Key}"))
                {
                    yield return new(definite, search.OrdersOf([one]).Skeleton, census);
                }
            }
        }
    }

    /// <summary>The diagrams one by one. Equal outgoing particles are numbered, since exchanging them gives another.</summary>
    public IEnumerable<Subtree> Diagrams()
    {
        static IEnumerable<Chain> Ends(Chain particle) => particle.IsStable ? [particle] : particle.Products.SelectMany(Ends);
        string[] names = [.. Subprocess.Particles.SelectMany(Ends).Select(end => end.Name)];
        int next = 0;

        IEnumerable<Subtree> Follow(Chain particle)
        {
            if (!particle.IsStable)
            {
                return List(DecayOf(particle), [particle], particle.Products);
            }

            int place = next++, earlier = names[..place].Count(name => name == particle.Name);
            string number = names.Count(name => name == particle.Name) > 1 ? Quantity.Text(earlier + 1) : "";
            return [new(particle.Kind, null, []) { Place = place, Note = particle.Polarisation + number }];
        }

        IEnumerable<Subtree> List(Skeleton own, Chain[] incoming, Chain[] outgoing) =>
            census.List(own, incoming[0].Code, LegsOf(incoming, outgoing, Follow))
                .Select(diagram => diagram with { Note = incoming[0].Polarisation.ToString() });

        return List(skeleton, Subprocess.Incoming, Subprocess.Particles);
    }

    /// <summary>Gives each written name one of the particles that it stands for. The narrowest names choose first.</summary>
    private static ProcessPattern AsWritten(Subprocess subprocess, ProcessPattern term, Sums sums)
    {
        Model model = sums.Model;
        List<Chain> left =
            [.. subprocess.NonJets.Hard, .. subprocess.Outgoing.Where(model.IsJet).Select(code => new Chain(model[code]))];
        var chosen = new Chain?[term.Particles.Length];
        foreach ((int i, Chain written) in term.Particles.Index().OrderBy(one => sums.Members(one.Item.Code).Length))
        {
            if (left.FindIndex(particle => sums.Members(written.Code).Contains(particle.Code)) is >= 0 and int place)
            {
                chosen[i] = model.IsJet(left[place].Code)
                    ? left[place] with { Polarisation = written.Polarisation } : left[place];
                left.RemoveAt(place);
            }
        }

        Chain[] incoming = [.. term.Incoming.Zip(
            [subprocess.A, subprocess.B], (beam, code) => new Chain(model[code]) { Polarisation = beam.Polarisation })];
        return new(incoming, [.. chosen.OfType<Chain>(), .. left]) { Choice = term.Choice };
    }

    private OrderCounts Count(Skeleton own, Chain[] incoming, Chain[] outgoing) =>
        outgoing.Where(particle => !particle.IsStable).Aggregate(
            census.Count(own, incoming[0].Code, LegsOf(incoming, outgoing, _ => [])),
            (counts, parent) => counts.Times(Count(DecayOf(parent), [parent], parent.Products)));

    private Skeleton DecayOf(Chain parent) => DiagramSearch.OfDecay(Model, parent.Code, parent.ProductCodes, parent.Choice)!;

    /// <summary>All but the first incoming one.</summary>
    private DiagramLeg[] LegsOf(Chain[] incoming, Chain[] outgoing, Func<Chain, IEnumerable<Subtree>> ends) =>
    [
        .. from beam in incoming[1..]
           let anti = Model[beam.Kind.AntiCode]
           select new DiagramLeg(anti.Code, true, [new(anti, null, []) { HasBeam = true, Note = beam.Polarisation.ToString() }]),
        .. outgoing.Select(particle => new DiagramLeg(particle.Code, false, ends(particle))),
    ];
}
