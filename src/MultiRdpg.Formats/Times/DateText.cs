using System.Globalization;

namespace MultiRdpg.Formats.Times;

/// <summary>
/// A date written as text, taken apart. The framework's lenient parser will not do: it fills a missing year or day from
/// today's date, reads "1.5" as January 5, and settles 03/04/2021 without a word.
/// </summary>
internal ref struct DateText
{
    private ReadOnlySpan<char> _rest;
    private (int Value, int Digits) _first, _second, _third;
    private int _numbers;
    private int _namedMonth;
    private long? _clock;
    private long? _offset;

    /// <summary>Whether the text alone cannot say which number is the day.</summary>
    public readonly bool NeedsOrder => _namedMonth == 0 && _numbers == 3 && _first.Digits <= 2;

    /// <summary>Whether the year might also be the first number.</summary>
    public readonly bool HasShortYear => NeedsOrder && _third.Digits == 2;

    /// <summary>Text that is no date gives a value whose <see cref="Ticks"/> are null.</summary>
    public static DateText Parse(ReadOnlySpan<char> text)
    {
        var date = new DateText { _rest = text };
        while (date._rest.Length > 0)
        {
            if (!date.TakeToken())
            {
                return default;
            }
        }

        return date;
    }

    /// <summary>Whether the text is a date in some order of day, month and year.</summary>
    public static bool IsDate(ReadOnlySpan<char> text) => TimeUnit.Number(text) is null && Parse(text) is var date
        && (date.Ticks(DateOrder.DayFirst) ?? date.Ticks(DateOrder.MonthFirst) ?? date.Ticks(DateOrder.YearFirst)) is not null;

    /// <summary>Digits alone that spell a date of 1900 to 2099, as 20011203 and 20011203143000 do.</summary>
    public static long? Compact(ReadOnlySpan<char> text) =>
        text.Length is 8 or 10 or 12 or 14 && text[..2] is "19" or "20" && DateTime.TryParseExact(
            text, "yyyyMMddHHmmss".AsSpan(0, text.Length), CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date.Ticks
            : null;

    /// <summary>The start of a year or a month of 1800 to 2099, written as 2001 or 200112.</summary>
    public static long? YearOrMonth(ReadOnlySpan<char> text) =>
        text.Length is 4 or 6 && text[..2] is "18" or "19" or "20" && DateTime.TryParseExact(
            text, "yyyyMM".AsSpan(0, text.Length), CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date.Ticks
            : null;

    public static long? InRange(long ticks) => ticks >= 0 && ticks <= DateTime.MaxValue.Ticks ? ticks : null;

    /// <summary>The time in UTC, or null if there is no such day.</summary>
    /// <param name="order">Counts only if <see cref="NeedsOrder"/>.</param>
    /// <param name="zone">Counts only if the text has no offset. Null for UTC.</param>
    public readonly long? Ticks(DateOrder order, TimeZoneInfo? zone = null)
    {
        var day = (_namedMonth, _numbers, _first.Digits, order) switch
        {
            (0, 3, 4, _) => Day(_first, _second.Value, _third.Value),
            (0, 3, _, DateOrder.YearFirst) => Day(_first, _second.Value, _third.Value),
            (0, 3, _, DateOrder.DayFirst) => Day(_third, _second.Value, _first.Value),
            (0, 3, _, _) => Day(_third, _first.Value, _second.Value),
            (0, 2, 4, _) when _second.Digits == 2 && _clock is null => Day(_first, _second.Value, 1),
            ( > 0, 2, 4, _) => Day(_first, _namedMonth, _second.Value),
            ( > 0, 2, _, _) => Day(_second, _namedMonth, _first.Value),
            ( > 0, 1, 4, _) when _clock is null => Day(_first, _namedMonth, 1),
            _ => null,
        };
        var ticks = day is null ? null : InRange(day.Value + (_clock ?? 0) - (_offset ?? 0));
        return _offset is null ? zone.ToUtc(ticks) : ticks;
    }

    private readonly bool HasDay => _numbers == (_namedMonth > 0 ? 2 : 3);

    private static long? Day((int Value, int Digits) written, int month, int day)
    {
        // Two digits are 1969 to 2068, as in POSIX.
        var year = written.Digits switch { 4 => written.Value, 2 => written.Value + (written.Value < 69 ? 2000 : 1900), _ => 0 };
        return year > 0 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day).Ticks
            : null;
    }

    private bool TakeToken()
    {
        var next = _rest[0];
        if (char.IsAsciiDigit(next))
        {
            return TakeNumber();
        }

        if (char.IsLetter(next))
        {
            return TakeWord();
        }

        if (next is '+' or '-' or '−' && (_clock is not null || (HasDay && next == '+')))
        {
            return _offset is null or 0 && (_offset = ClockText.TakeOffset(ref _rest)) is not null;
        }

        // After an offset, "(PST)" and "[Europe/Paris]" only repeat it.
        var isRemark = _offset is not null && _rest is ['(', .., ')'] or ['[', .., ']'];
        _rest = isRemark ? [] : _rest[1..];
        return isRemark
            || next is '-' or '/' or '.' or ',' or ':' or '_' || (next == '@' && _rest is [' ', ..]) || char.IsWhiteSpace(next);
    }

    private bool TakeNumber()
    {
        var digits = ClockText.CountDigits(_rest);
        if (_clock is null && (HasDay || (digits <= 2 && _rest[digits..] is [':', ..])))
        {
            return (_clock = ClockText.Take(ref _rest)) is not null;
        }

        if (digits == 8 && _numbers == 0)
        {
            return AddNumber(4) && AddNumber(2) && AddNumber(2);
        }

        return digits is 1 or 2 or 4 && AddNumber(digits);
    }

    private bool AddNumber(int digits)
    {
        ref var number = ref _numbers == 0 ? ref _first : ref _numbers == 1 ? ref _second : ref _third;
        number = (ClockText.TakeDigits(ref _rest, digits), digits);
        return ++_numbers <= 3;
    }

    private bool TakeWord()
    {
        var length = 1;
        while (length < _rest.Length && char.IsLetter(_rest[length]))
        {
            length++;
        }

        var word = _rest[..length];
        _rest = _rest[length..];
        if (word is "W" && _numbers == 1 && _first.Digits == 4)
        {
            return TakeWeek();
        }

        if (DateWords.IsFiller(word))
        {
            return true;
        }

        if (DateWords.Offset(word) is { } offset)
        {
            _offset ??= offset;
            return true;
        }

        // A weekday is filler, but a zone's name after an offset is too, as in Go's "+0530 IST".
        var month = DateWords.Month(word);
        return month > 0
            ? _namedMonth == 0 && (_namedMonth = month) > 0
            : DateWords.IsWeekday(word) || (_offset is not null && HasDay);
    }

    // ISO 8601's 2001-W49 and 2001-W49-1.
    private bool TakeWeek()
    {
        var week = ClockText.CountDigits(_rest) == 2 ? ClockText.TakeDigits(ref _rest, 2) : 0;
        var weekday = 1;
        if (_rest is ['-', >= '1' and <= '7' and var digit, .. var rest])
        {
            weekday = digit - '0';
            _rest = rest;
        }

        if (_first.Value is < 2 or > 9998 || week < 1 || week > ISOWeek.GetWeeksInYear(_first.Value))
        {
            return false;
        }

        var day = ISOWeek.ToDateTime(_first.Value, week, (DayOfWeek)(weekday % 7));
        (_first, _second, _third, _numbers) = ((day.Year, 4), (day.Month, 2), (day.Day, 2), 3);
        return true;
    }
}
