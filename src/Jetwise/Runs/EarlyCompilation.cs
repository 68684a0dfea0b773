using System.Reflection;
using System.Runtime.CompilerServices;

namespace Jetwise.Runs;

/// <summary>
/// The kernels are compiled for the processor at hand when they are first called, and all threads of a run would wait for each
/// in turn. A spare thread starts on them while the first still reads the PDF, and goes backwards to meet the others.
/// </summary>
internal static class EarlyCompilation
{
    private static int started;

    public static void Start()
    {
        if (Interlocked.Exchange(ref started, 1) == 0)
        {
            new Thread(Compile) { IsBackground = true }.Start();
        }
    }

    private static void Compile()
    {
        const BindingFlags All = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance;
        string[] folders = ["Kernels", "Amplitudes", "Integrand", "Guides", "Channels", "Pdfs", "Numerics", "Sampling"];
        Type[] types = typeof(EarlyCompilation).Assembly.GetTypes();
        foreach (Type type in folders.SelectMany(folder => types.Where(type => type.Namespace == "Jetwise." + folder)))
        {
            foreach (MethodInfo method in type.GetMethods(All))
            {
                if (method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveOptimization)
                    && !method.ContainsGenericParameters)
                {
                    RuntimeHelpers.PrepareMethod(method.MethodHandle);
                }
            }
        }
    }
}
