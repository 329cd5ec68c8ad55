using Xunit.v3;

namespace Shoal.Tests.Support;

/// <summary>Puts a test, or a class of them, in the slow tier. The project file leaves that tier out unless it gets -p:TestTier=slow.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
public sealed class SlowAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("tier", "slow")];
}
