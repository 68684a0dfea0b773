using Jetwise.Skeletons;

namespace Jetwise.Processes;

/// <summary>Finds the filters that leave out nothing.</summary>
internal static class IdleFilters
{
    public static string[] Warnings(ProcessPattern term, Sums sums)
    {
        DiagramFilter filter = term.Choice.Filter;
        if (filter.Nowhere.Length + filter.NotInS.Length + filter.NotOnShell.Length == 0)
        {
            return [];
        }

        // A veto near the pole tells the s channels apart, and takes no diagram away.
        var search = new SubprocessSearch(
            term with { Choice = term.Choice with { Filter = new([], [], filter.Species, filter.Through) } }, sums);
        var diagrams = search.TryRun() is [_, ..] found
            ? new Diagrams(search.Skeleton, found.Select(one => one.LegsIn(search.Skeleton))) : null;
        (string Sign, int[] Codes, Func<int, bool> Acts, string Lack)[] signs =
        [
            ("/", filter.Nowhere, code => diagrams!.Propagators.Contains(Math.Abs(code)), "inner line"),
            ("$$", filter.NotInS, code => diagrams!.SChannels.Contains(code), "s channel"),
            ("$", filter.NotOnShell, code => diagrams!.SChannels.Contains(code) && sums.Model.Width(code) > 0,
                "s channel with a width"),
        ];
        return
        [
            .. from sign in signs
               where diagrams is not null && sign.Codes is not [] && !sign.Codes.Any(sign.Acts)
               select $"\"{sign.Sign} {string.Join(' ', sign.Codes.Select(code => sums.Model[code].Name))}\" acts on nothing: "
                   + $"\"{term}\" has no such {sign.Lack}. Leave it out.",
        ];
    }
}
