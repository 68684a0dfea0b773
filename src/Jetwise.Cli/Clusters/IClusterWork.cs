namespace Jetwise.Cli;

/// <summary>
/// What the tasks of a job array share, and the job that follows them. Making one refuses what the jobs would refuse.
/// </summary>
internal interface IClusterWork
{
    /// <summary>What one task is called.</summary>
    string Unit { get; }

    int Tasks { get; }

    /// <summary>The file that the jobs read, and what it is to hold.</summary>
    (string Path, string Text) Stored { get; }

    /// <summary>Said now, and not only in the logs of jobs that have waited and run.</summary>
    IEnumerable<string> Warnings { get; }

    /// <summary>The arguments of a job that must come before the tasks, or null.</summary>
    string[]? WarmUp { get; }

    /// <summary>Those of each task, and the flag that is to take its number.</summary>
    (string[] Arguments, string Flag) Task { get; }

    /// <summary>Those of the last job.</summary>
    string[] Join { get; }

    /// <summary>Whether the file that jobs in the queue read describes the same work.</summary>
    bool IsStored();

    /// <summary>The tasks that have no work left, and whether the last job has seen all of it.</summary>
    (IEnumerable<int> Finished, bool IsJoined) Look();

    void CheckMayDraw();

    /// <summary>Puts the model and the parameter cards beside the stored file.</summary>
    void KeepModel();

    void Tell(Action<string> notify);
}
