namespace Shoal.Languages;

/// <summary>Something that holds words and outlives a report, such as a fit's warnings. It is made once for each language that asks.</summary>
internal sealed class Worded<T>(Func<T> make)
    where T : class
{
    private readonly T?[] _made = new T?[(int)Language.Chinese + 1];

    public T Value => _made[(int)Speech.Current] ??= make();
}
