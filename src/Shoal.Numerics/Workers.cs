using System.Runtime.ExceptionServices;

namespace Shoal.Numerics;

/// <summary>Runs independent, numbered jobs on several threads.</summary>
internal static class Workers
{
    /// <summary>Gives the results in the jobs' order. A job's exception is thrown as it is, not wrapped.</summary>
    public static T[] Map<T>(int jobs, int threads, Func<int, T> job)
    {
        var results = new T[jobs];
        For(jobs, threads, i => results[i] = job(i));
        return results;
    }

    public static void For(int jobs, int threads, Action<int> job)
    {
        int next = -1;
        ExceptionDispatchInfo? failure = null;

        void Work()
        {
            try
            {
                int i = Interlocked.Increment(ref next);
                while (failure is null && i < jobs)
                {
                    job(i);
                    i = Interlocked.Increment(ref next);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
            }
        }

        // Threads of our own: idle pool threads spin, which costs a fit of a few milliseconds more CPU than it uses itself.
        var helpers = new Thread[Math.Max(0, Math.Min(threads, jobs) - 1)];
        for (int i = 0; i < helpers.Length; i++)
        {
            helpers[i] = new Thread(Work) { IsBackground = true };
            helpers[i].Start();
        }

        Work();
        foreach (Thread helper in helpers)
        {
            helper.Join();
        }

        failure?.Throw();
    }
}
