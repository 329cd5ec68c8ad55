using Xunit.Sdk;
using Xunit.v3;

[assembly: TestCollectionOrderer(typeof(LongestFirst))]

namespace Shoal.Tests.Support;

/// <summary>Starts the longest classes first, so that none is left to run alone at the end.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    private static readonly string[] Longest =
    [
        "SampleTests",
        "FaultTests",
        "StudyTests",
        "PairwiseTests",
        "CalibrationTests",
        "SequentialMonteCarloTests",
        "SlurmTests",
        "CheckTests",
        "ConnectionTests",
    ];

    public IReadOnlyCollection<T> OrderTestCollections<T>(IReadOnlyCollection<T> testCollections)
        where T : ITestCollection =>
        [
            .. testCollections.OrderBy(collection =>
                (uint)
                    Array.FindIndex(Longest, name =>
                        collection.TestCollectionDisplayName.Contains(name, StringComparison.Ordinal)
                    )
            ),
        ];
}
