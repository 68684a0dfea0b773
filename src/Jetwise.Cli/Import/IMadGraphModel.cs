using Jetwise.Skeletons;

namespace Jetwise.Cli;

/// <summary>The model that a process card imports, and how its parameters go into a run card.</summary>
internal interface IMadGraphModel
{
    /// <summary>The names of its particles and orders.</summary>
    Vocabulary Names { get; }

    /// <summary>Whether its restriction takes the mass of the b away. MadGraph then passes to five flavours.</summary>
    bool HasMasslessBottom { get; }

    /// <summary>
    /// The parameters that a <c>set</c> names, as with "mt", "mass 6" or "dim6 all"; none if it is no parameter.
    /// </summary>
    string[] ParametersOf(string words);

    /// <summary>Whether the words after a <c>set</c> name a parameter that it lacks, so that MadGraph passes over them.</summary>
    bool Ignores(string[] words) => false;

    /// <summary>Sets the model and its parameters, and returns α_s at the mass of the Z.</summary>
    double Import(MadGraphValues values, MadGraphProcess process);

    /// <summary>The orders that give a process the diagrams which it has in MadGraph.</summary>
    /// <param name="term">The process as it was written.</param>
    /// <param name="settings">The card so far.</param>
    OrderBound[] OrdersOf(ProcessPattern term, Settings settings) => term.Choice.Orders;
}
