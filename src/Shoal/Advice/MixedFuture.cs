namespace Shoal.Advice;

/// <summary>The futures of an ensemble's members, end to end. Each has draws in proportion to its weight.</summary>
internal sealed class MixedFuture : IFuture
{
    private const int MostSentences = 20,
        MostNamed = 3;

    private readonly IFuture[] _members;

    public MixedFuture(IReadOnlyList<(Message Name, IFuture Future)> members)
    {
        Members = members;
        _members = [.. members.Select(member => member.Future)];
        IFuture first = _members[0];
        Refusals.Require(
            _members.All(member =>
                member.FirstYear == first.FirstYear
                && member.Stocks.Select(stock => stock.Name).SequenceEqual(first.Stocks.Select(stock => stock.Name))
            ),
            Say(
                "The runs of an ensemble can be projected together only if they have the same stocks and the same last year."
            )
        );

        Stocks =
        [
            .. first.Stocks.Select(
                (stock, s) =>
                    new FutureStock(stock.Name, stock.Columns.Keys.ToDictionary(name => name, name => Joined(s, name)))
            ),
        ];

        double[] Joined(int stock, string name) => [.. _members.SelectMany(member => member.Stocks[stock][name])];
    }

    public IReadOnlyList<(Message Name, IFuture Future)> Members { get; }

    public int Count => _members.Sum(member => member.Count);

    /// <summary>The variance of a weighted mean is Σw²/n, for each member's weight w and effective count n.</summary>
    public double EffectiveCount =>
        1 / _members.Sum(member => Math.Pow((double)member.Count / Count, 2) / member.EffectiveCount);

    public int FirstYear => _members[0].FirstYear;

    public IReadOnlyList<FutureStock> Stocks { get; }

    public IReadOnlyList<Message> Assumptions => Merged(member => member.Assumptions);

    public IReadOnlyList<Message> Warnings => Merged(member => member.Warnings);

    public StatusBasis Basis => StatusBasis.OfMixture([.. _members.Select(member => member.Basis)]);

    public IPath Begin() =>
        new Path([
            .. _members.Select(
                (member, i) => (member.Begin(), _members.Take(i).Sum(earlier => earlier.Count), member.Count)
            ),
        ]);

    /// <summary>The first few of the members' sentences, each once.</summary>
    private Message[] Merged(Func<IFuture, IEnumerable<Message>> sentencesOf) =>
        [
            .. (from member in Members from sentence in sentencesOf(member.Future) group member.Name by sentence)
                .OrderByDescending(said => said.Count())
                .Take(MostSentences)
                .Select(said =>
                    said.Count() == _members.Length
                        ? said.Key
                        : Say(
                            $"In {(said.Count() > MostNamed ? Phrases.Count(said.Count(), "run") : List(said))}: {said.Key}"
                        )
                ),
        ];

    private sealed class Path((IPath Path, int Start, int Count)[] parts) : IPath
    {
        public double UsualMaxHarvestRate => parts[0].Path.UsualMaxHarvestRate;

        public void Biomass(int stock, Span<double> column)
        {
            foreach ((IPath path, int start, int count) in parts)
            {
                path.Biomass(stock, column.Slice(start, count));
            }
        }

        public void Exploitable(int stock, Span<double> column)
        {
            foreach ((IPath path, int start, int count) in parts)
            {
                path.Exploitable(stock, column.Slice(start, count));
            }
        }

        public void Yield(int stock, ReadOnlySpan<double> fishing, Span<double> catches)
        {
            foreach ((IPath path, int start, int count) in parts)
            {
                path.Yield(stock, fishing.Slice(start, count), catches.Slice(start, count));
            }
        }

        public void Surplus(
            int stock,
            ReadOnlySpan<double> escapement,
            ReadOnlySpan<double> total,
            double maxRate,
            Span<double> catches
        )
        {
            foreach ((IPath path, int start, int count) in parts)
            {
                path.Surplus(
                    stock,
                    escapement.Slice(start, count),
                    total.Slice(start, count),
                    maxRate,
                    catches.Slice(start, count)
                );
            }
        }

        public void Revise(Span<double> biomass, Span<double> fishing)
        {
            foreach ((IPath path, int start, int count) in parts)
            {
                path.Revise(biomass.Slice(start, count), fishing.Slice(start, count));
            }
        }

        public void Advance(IReadOnlyList<Memory<double>> catches)
        {
            foreach ((IPath path, int start, int count) in parts)
            {
                path.Advance([.. catches.Select(column => column.Slice(start, count))]);
            }
        }
    }
}
