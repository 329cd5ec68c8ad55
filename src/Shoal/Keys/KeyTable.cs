namespace Shoal.Keys;

/// <summary>
/// The keys that make a <typeparamref name="T"/>, each declared once:
/// <code>
/// .Key("dynamics.plim", Real, m => m.Plim, (m, v) => m with { Plim = v })
/// .Help("The B/K below which production falls in proportion to biomass.", "0")
/// </code>
/// Keys are read and written in the order of their declarations. One that is left out keeps the value that the object has.
/// Each method gives a new table, and those from <see cref="Help"/> on add to the key that was last declared, or chosen by <see cref="At"/>.
/// </summary>
internal sealed class KeyTable<T>
{
    private readonly Declared[] _all;
    private readonly int _current;

    public KeyTable()
        : this([], -1) { }

    private KeyTable(Declared[] all, int current)
    {
        _all = all;
        _current = current;
    }

    public Shape Shape => field ??= ShapeOf(_all, 0);

    /// <summary>A key whose value is one property. It is not written where that is null.</summary>
    public KeyTable<T> Key<TValue>(string path, Codec<TValue> codec, Func<T, TValue?> get, Func<T, TValue, T> set)
        where TValue : class =>
        Add(
            path,
            codec.Shape,
            (setting, _, item, scope) => set(item, codec.Read(setting!, get(item), scope)),
            (item, scope) => get(item) is { } value ? codec.Write(value, scope) : null
        );

    /// <inheritdoc cref="Key{TValue}(string, Codec{TValue}, Func{T, TValue}, Func{T, TValue, T})"/>
    public KeyTable<T> Key<TValue>(string path, Codec<TValue> codec, Func<T, TValue?> get, Func<T, TValue, T> set)
        where TValue : struct =>
        Add(
            path,
            codec.Shape,
            (setting, _, item, scope) => set(item, codec.Read(setting!, get(item).GetValueOrDefault(), scope)),
            (item, scope) => get(item) is { } value ? codec.Write(value, scope) : null
        );

    /// <summary>A key that is read by hand, whether it is given or not. <paramref name="read"/> gets the table that holds it.</summary>
    public KeyTable<T> Key(
        string path,
        Shape shape,
        Func<Setting, T, Scope, T> read,
        Func<T, Scope, Setting?>? write = null
    ) => Add(path, shape, (_, table, item, scope) => read(table, item, scope), write, isAlwaysRead: true);

    /// <summary>A key that is read together with another, or by the reader of tables.</summary>
    public KeyTable<T> Declare(string path, Shape shape, Func<T, Scope, Setting?>? write = null) =>
        Add(path, shape, null, write);

    /// <summary>The same for some whole keys, within a table or with "" at the top.</summary>
    public KeyTable<T> Declare(string table, IEnumerable<Key> keys) =>
        keys.Aggregate(this, (all, key) => all.Add(new([.. Split(table), key.Name], key, null, null, false)));

    /// <summary>What is written for a key that was declared whole.</summary>
    public KeyTable<T> Written(string path, Func<T, Scope, Setting?> write) =>
        At(path).Change(one => one with { Write = write });

    /// <summary>A table, whose keys follow.</summary>
    public KeyTable<T> Section(string path, string help) => Declare(path, Shape.Anything).Help(help);

    /// <summary>The keys of a part of the object, within a table or with "" at the top.</summary>
    public KeyTable<T> Include<TPart>(string table, KeyTable<TPart> keys, Func<T, TPart> get, Func<T, TPart, T> set) =>
        keys._all.Aggregate(this, (all, one) =>
            all.Add(
                new(
                    [.. Split(table), .. one.Path],
                    one.Key,
                    one.Read is null
                        ? null
                        : (setting, parent, item, scope) => set(item, one.Read(setting, parent, get(item), scope)),
                    one.Write is null ? null : (item, scope) => one.Write(get(item), scope),
                    one.IsAlwaysRead
                )
            )
        );

    public KeyTable<T> Include(KeyTable<T> keys) => keys._all.Aggregate(this, (all, one) => all.Add(one));

    /// <summary>Only the keys with these names at the top level.</summary>
    public KeyTable<T> Only(params string[] names) => new(Array.FindAll(_all, one => names.Contains(one.Path[0])), -1);

    /// <summary>Goes back to an earlier key, to add to it.</summary>
    public KeyTable<T> At(string path) => new(_all, Array.FindIndex(_all, one => one.Path.SequenceEqual(Split(path))));

    public KeyTable<T> Help(string help, string otherwise = "") =>
        ChangeKey(key => key with { Help = help, Default = otherwise });

    /// <summary>The help of a key that must be given.</summary>
    public KeyTable<T> Required(string help) =>
        Help(help, Keys.Key.IsRequired)
            .Change(one =>
                one with
                {
                    Read = (_, table, item, scope) => one.Read!(table.Required(one.Key.Name), table, item, scope),
                    IsAlwaysRead = true,
                }
            );

    /// <inheritdoc cref="Key.Label"/>
    public KeyTable<T> Usual(Message? label) => ChangeKey(key => key with { Label = label });

    /// <summary>Leaves the key out of a written file unless this holds.</summary>
    public KeyTable<T> WrittenIf(Func<T, bool> holds) =>
        Change(one => one with { Write = (item, scope) => holds(item) ? one.Write!(item, scope) : null });

    /// <inheritdoc cref="Key.Idle"/>
    public KeyTable<T> Idle(WhyIdle why) => ChangeKey(key => key with { Idle = why });

    /// <inheritdoc cref="Key.ItemIdle"/>
    public KeyTable<T> ItemIdle(WhyIdle why) => ChangeKey(key => key with { ItemIdle = why });

    /// <inheritdoc cref="Key.Unread"/>
    public KeyTable<T> Unread(Func<Usage, Message?> why) => ChangeKey(key => key with { Unread = why });

    /// <summary>For an experiment's changes: a table here replaces the whole value.</summary>
    public KeyTable<T> Whole() => ChangeKey(key => key with { Shape = key.Shape.Whole });

    /// <summary>An object as some settings change it. Their keys must have been checked.</summary>
    public T Read(Setting settings, T item, Scope scope)
    {
        foreach (Declared one in _all.Where(one => one.Read is not null))
        {
            Setting table = one.Path.SkipLast(1).Aggregate(settings, (outer, name) => outer.Section(name));
            if (one.IsAlwaysRead || table[one.Key.Name] is not null)
            {
                item = one.Read!(table[one.Key.Name], table, item, scope);
            }
        }

        return item;
    }

    /// <summary>The settings that read back as this object. Its tables of data are added to the scope.</summary>
    public Setting Write(T item, Scope scope)
    {
        Setting settings = Setting.Of();
        foreach (Declared one in _all)
        {
            if (one.Write?.Invoke(item, scope) is { } value)
            {
                one
                    .Path.SkipLast(1)
                    .Aggregate(settings, (outer, name) => outer.Entries[name] = outer.Section(name))
                    .Entries[one.Key.Name] = value;
            }
        }

        return settings;
    }

    /// <summary>These keys as the value of another, where the table changes the value that is there.</summary>
    public Codec<T> AsChange() => new(Shape, (table, old, scope) => Read(table, old!, scope), Write);

    /// <summary>The same where each table makes a new object. Its required members must be required keys, unless <paramref name="start"/> sets them.</summary>
    public Codec<T> AsValue(Func<Scope, T>? start = null) =>
        new(
            Shape,
            (table, _, scope) => Read(table, start is null ? Activator.CreateInstance<T>() : start(scope), scope),
            Write
        );

    private static string[] Split(string path) => path.Split('.', StringSplitOptions.RemoveEmptyEntries);

    private static Shape ShapeOf(IEnumerable<Declared> all, int depth) =>
        Shape.TableOf([
            .. from one in all
            group one by one.Path[depth] into same
            let own = same.First(one => one.Path.Length == depth + 1).Key
            let within = same.Where(one => one.Path.Length > depth + 1).ToArray()
            select within.Length == 0 ? own : own with { Shape = ShapeOf(within, depth + 1) },
        ]);

    private KeyTable<T> Add(
        string path,
        Shape shape,
        Reader? read,
        Func<T, Scope, Setting?>? write,
        bool isAlwaysRead = false
    ) => Add(new(Split(path), new(Split(path)[^1], shape), read, write, isAlwaysRead));

    /// <summary>A key that is declared again keeps its place, and its help unless it has other.</summary>
    private KeyTable<T> Add(Declared added)
    {
        int place = Array.FindIndex(_all, one => one.Path.AsSpan().SequenceEqual(added.Path));
        return place < 0
            ? new([.. _all, added], _all.Length)
            : new KeyTable<T>(_all, place).Change(old =>
                added.Key.Help is "" ? added with { Key = old.Key with { Shape = added.Key.Shape } } : added
            );
    }

    private KeyTable<T> ChangeKey(Func<Key, Key> change) => Change(one => one with { Key = change(one.Key) });

    private KeyTable<T> Change(Func<Declared, Declared> change)
    {
        Declared[] all = [.. _all];
        all[_current] = change(all[_current]);
        return new(all, _current);
    }

    private delegate T Reader(Setting? setting, Setting table, T item, Scope scope);

    private sealed record Declared(
        string[] Path,
        Key Key,
        Reader? Read,
        Func<T, Scope, Setting?>? Write,
        bool IsAlwaysRead
    );
}
