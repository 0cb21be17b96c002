namespace MultiRdpg.Formats.Tables;

/// <summary>Gives roles to the columns of an edge list that has a header.</summary>
internal static class RolesByName
{
    public static void Fill(RoleAssignment roles)
    {
        TakeNamedEnds(roles);
        var guesses = !roles.Table.Sample.IsExplicit;
        if (roles.Weight is null)
        {
            roles.Weight = [.. roles.Free.Where(column => guesses || column.Name == "weight")
                .Where(column => ColumnNames.WeightRank(column.Name) is var rank && (rank == 0 || (rank > 0 && column.IsNumeric)))
                .OrderBy(column => ColumnNames.WeightRank(column.Name)).Take(1)];
            roles.WeightCertainty = roles.Weight is [var weight] && ColumnNames.Words(weight.Name) is ["value"]
                ? WeightCertainty.Guessed
                : WeightCertainty.Stated;
        }

        TakeTime(roles);
        if (guesses && roles.Time is [var start, ..] && (roles.Target is not null || roles.Free.Length > 2)
            && !roles.Free.Any(column => ColumnNames.IsStart(column.Name)))
        {
            roles.End ??= Array.Find(roles.Free, end => IsEndOf(start, end)) is { } end ? roles.Table.TimeFrom(end) : null;
        }

        TakeOtherEnds(roles);
    }

    // The column may be empty at first, where all edges are still open.
    private static bool IsEndOf(Column start, Column end) =>
        (ColumnNames.IsEnd(end.Name) || ColumnNames.DifferOnlyInEnd(start.Name, end.Name)) && (end.Values.Length == 0
            || (start.IsDate, start.IsNumeric, start.IsTimeNumber) == (end.IsDate, end.IsNumeric, end.IsTimeNumber));

    private static void TakeNamedEnds(RoleAssignment roles)
    {
        // "from" and "to" also name the dates between which an edge holds.
        var ends = roles.Free.Where(
            column => (ColumnNames.IsSource(column.Name) || ColumnNames.IsTarget(column.Name)) && !column.IsDate).ToArray();
        Column[] sources = roles.Source is { } source ? [source] : [.. ends.Where(column => ColumnNames.IsSource(column.Name))];
        Column[] targets = roles.Target is { } target ? [target] : [.. ends.Where(column => ColumnNames.IsTarget(column.Name))];
        var partners = Pairs(sources, targets, ColumnNames.ArePartners);
        sources = Array.FindAll(sources, column => column == roles.Source || ColumnNames.IsPlainEnd(column.Name));
        targets = Array.FindAll(targets, column => column == roles.Target || ColumnNames.IsPlainEnd(column.Name));
        var pairs = partners.Length > 0 ? partners
            : sources.Length + targets.Length > 0 ? Pairs(sources, targets, (_, _) => true)
            : PairsByEndWord(roles);

        // source_id and source_name are two spellings of one node, and the first will do.
        var choices = pairs.OrderBy(pair => Suffix(pair.Source) != Suffix(pair.Target))
            .DistinctBy(pair => (Stem(pair.Source), Stem(pair.Target))).ToArray();
        if (choices is [var (first, second), var (third, fourth), ..])
        {
            throw roles.Ambiguity(
                $"columns {first} and {second}, or {third} and {fourth}, could be the ends", roles.Ends((first, second)),
                roles.Ends((third, fourth)));
        }

        (roles.Source, roles.Target) = choices is [var only] ? only : (sources.FirstOrDefault(), targets.FirstOrDefault());
        if (choices is [var named] && sources is [] && partners is [] && !ColumnNames.IsNode(named.Source.Name))
        {
            RequireNoFinerEnds(roles, named.Source, named.Target);
        }

        // "head" and "tail" are used both ways round, so their order decides.
        if (choices is [var (head, tail)] && Stem(head) == "head" && tail.Index < head.Index && ends.Contains(head))
        {
            (roles.Source, roles.Target) = (tail, head);
        }

        static string Stem(Column column) =>
            ColumnNames.Stem(column.Name) ?? (ColumnNames.IsNode(column.Name) ? "" : column.Name);

        static string Suffix(Column column) => string.Concat(ColumnNames.Words(column.Name).Skip(1));
    }

    // In "From Bank, Account, To Bank, Account" the banks have the names of ends, but the accounts may be meant.
    private static void RequireNoFinerEnds(RoleAssignment roles, Column source, Column target)
    {
        var finer = NetworkCheck.Likeliest(roles.Free, (one, other) => one.Distinct.Count > source.Distinct.Count
            && ((ColumnNames.IsNode(one.Name) && ColumnNames.IsNode(other.Name)) || Noun(one) == Noun(other)
                || !one.IsNumeric)
            && NetworkCheck.Overlap(one, other) > 0 && !one.IsDate && !one.IsTimeNumber);
        if (finer is var (first, second))
        {
            throw roles.Ambiguity(
                $"columns {first} and {second}, or {source} and {target}, could be the ends",
                roles.Ends((first, second)), roles.Ends((source, target)));
        }

        static string Noun(Column column) => string.Concat(column.Name.Where(char.IsLetter));
    }

    private static (Column Source, Column Target)[] PairsByEndWord(RoleAssignment roles)
    {
        Column[] free = [.. roles.Free.Take(100).Where(column => ColumnNames.TimeRank(column.Name) == 0 && !column.IsDate)];
        var pairs = Pairs(free, free, ColumnNames.DifferOnlyInEnd);
        return Array.FindAll(pairs, pair => ColumnNames.IsNode(pair.Source.Name)) is [_, ..] ofNodes ? ofNodes : pairs;
    }

    private static (Column Source, Column Target)[] Pairs(Column[] sources, Column[] targets, Func<string, string, bool> match) =>
        [.. sources.SelectMany(source => targets.Where(target => match(source.Name, target.Name)), (one, other) => (one, other))];

    private static void TakeTime(RoleAssignment roles)
    {
        var free = roles.Free;
        string[] units = ["year", "month", "day"];
        var calendar = units.Select(unit => Array.Find(free, column => ColumnNames.Words(column.Name).SequenceEqual([unit])));
        var dates = roles.FreeDates();
        var named = free.Where(column => ColumnNames.TimeRank(column.Name) > 0).ToArray();

        // A column of dates wins over a name, because a column called "time" may hold durations.
        Column[][] certain = [.. dates,
            .. named.Where(column => column.IsTimeNumber && !dates.Exists(date => date.Contains(column))).Select(Alone)];
        Column[][] candidates = certain.Length > 0 ? certain
            : !calendar.Contains(null) ? [[.. calendar.OfType<Column>()]]
            : named.Length > 0 ? [.. named.Select(Alone)]
            : [.. free.Skip(roles.Source is null || roles.Target is null ? 2 : 0)
                .Where(column => column.IsTimeNumber || column.IsClock || (column.IsNumeric && ColumnNames.IsStart(column.Name)))
                .Select(Alone)];
        if (candidates.Length == 0 && roles.Source is null && free is [var leading, { IsTimeNumber: false }, _, ..]
            && (leading.IsTimeNumber || leading.IsClock || (roles.NeedsTime && ColumnNames.IsStart(leading.Name))))
        {
            candidates = [[leading]];
        }


        // A post's created_at wins over its user.created_at.
        var varying = Array.FindAll(candidates, time => !Guesses.IsNoTime(roles.Table.Joined(WithClock(time)), roles.Source)
            && !candidates.Any(outer => time[0].Name.EndsWith($".{outer[0].Name}", StringComparison.Ordinal)));
        candidates = varying.Length > 0 ? varying : candidates;
        var best = candidates.Select(Rank).DefaultIfEmpty().Max();
        roles.TakeTime([.. candidates.Where(time => Rank(time) == best).Select(WithClock)]);

        static Column[] Alone(Column column) => [column];

        // An edge that has a start and an end is dated by its start.
        static (bool, int, bool) Rank(Column[] time) => (
            !ColumnNames.IsEnd(time[0].Name),
            ColumnNames.TimeRank(time[0].Name),
            ColumnNames.IsStart(time[0].Name) || ColumnNames.Words(time[0].Name)
                .Any(word => word is "start" or "started" or "begin" or "from" or "sent" or "created"));

        Column[] WithClock(Column[] time) =>
            time is [var date]
                && Array.Find(named, column => column.IsClock && ColumnNames.TimeRank(column.Name) == 3) is { } clock
            && roles.Table.Joined([date, clock]).IsDate ? [date, clock] : time;
    }

    private static void TakeOtherEnds(RoleAssignment roles)
    {
        if (roles is { Source: not null, Target: not null })
        {
            return;
        }

        var free = roles.Free.Where(column => ColumnNames.TimeRank(column.Name) < 2 && !column.IsDate).ToList();
        var missing = roles.Source is null && roles.Target is null ? 2 : 1;
        if (free.Count > missing
            && (free[0].Name.Length == 0 || (free[0].IsSerial && ColumnNames.Words(free[0].Name) is not [_, "1" or "a"])))
        {
            free.RemoveAt(0);
        }

        var numbered = free.Zip(free.Skip(1)).FirstOrDefault(pair => ColumnNames.AreNumbered(pair.First.Name, pair.Second.Name));
        if (missing == 2 && numbered is ({ } one, { } other))
        {
            roles.TakeEnds([one, other]);
            return;
        }

        // Columns with unknown names are taken if no others are left, or if the two have ids in common.
        roles.TakeEnds(free);
        if (roles.Table.Columns.Length == 2 || roles is not { Source: { } source, Target: { } target })
        {
            return;
        }

        // As in user_id and user_name.
        var areOneThing = Guesses.Mirror(source, target, bothWays: true)
            && ColumnNames.Words(source.Name).Intersect(ColumnNames.Words(target.Name)).Any(word => word != "id");
        if (missing == 2 && free.Count == 2 && !areOneThing)
        {
            return;
        }

        // The start of a large, sorted list of users and items can look like anything.
        var areNamed = !areOneThing && ColumnNames.IsEntity(source.Name) && ColumnNames.IsEntity(target.Name);
        if (!areNamed && Guesses.FlawOfEnds(source, target) is { } flaw)
        {
            var better = NetworkCheck.Likeliest([source, target, .. free], (one, other) => NetworkCheck.Overlap(one, other) > 0);
            throw better is { } ends
                ? roles.Ambiguity($"the header does not say which columns are the ends, and {flaw}", roles.Ends(ends))
                : roles.NoEnds(flaw);
        }

        if (free.Take(missing).All(column => ColumnNames.IsNode(column.Name)))
        {
            return;
        }

        if (!source.Distinct.Overlaps(target.Distinct))
        {
            var likeliest = NetworkCheck.Likeliest([source, target, .. free], (_, _) => true) ?? (source, target);
            throw roles.Ambiguity(
                $"the header does not say which columns are the ends, and columns {source} and {target} have no id in common",
                [.. new[] { likeliest, (source, target) }.Distinct().Select(roles.Ends)]);
        }

        if (missing == 2)
        {
            NetworkCheck.RequireLikeliest(roles);
        }
    }
}
