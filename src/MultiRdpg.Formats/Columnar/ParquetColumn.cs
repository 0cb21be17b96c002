using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;
using MultiRdpg.Formats.Selection;
using MultiRdpg.Formats.Values;
using ParquetSharp;

namespace MultiRdpg.Formats.Columnar;

/// <summary>One column of a row group, read row by row from its stored type.</summary>
internal abstract class ParquetColumn
{
    private const int JulianDayOf1970 = 2_440_588;

    public static ParquetColumn Of(ColumnReader reader)
    {
        using var type = Known(() => reader.ColumnDescriptor.LogicalType);
        var (whole, bytes, length) = (WholeNumbers(type), Bytes(type), reader.ColumnDescriptor.TypeLength);
        var isUnsigned = type is IntLogicalType { IsSigned: false };
        return reader switch
        {
            ColumnReader<bool> typed => new Typed<bool>(
                typed, truth => truth ? new("true", JsonTokenType.True) : new("false", JsonTokenType.False)),
            ColumnReader<int> typed => new Typed<int>(typed, number => whole(isUnsigned ? (uint)number : number)),
            ColumnReader<long> typed => new Typed<long>(typed, whole),
            ColumnReader<float> typed => new Typed<float>(typed, number => Fraction(number)),
            ColumnReader<double> typed => new Typed<double>(typed, number => Fraction(number)),
            ColumnReader<Int96> typed => new Typed<Int96>(typed, LegacyTime),
            ColumnReader<ByteArray> typed => new Typed<ByteArray>(typed, value => bytes(Copy(value.Pointer, value.Length))),
            _ => new Typed<FixedLenByteArray>(
                (ColumnReader<FixedLenByteArray>)reader, value => bytes(Copy(value.Pointer, length))),
        };
    }

    /// <summary>
    /// Null for a logical type that is newer than the library, such as a geometry. Its values are read as stored.
    /// </summary>
    public static LogicalType? Known(Func<LogicalType> type)
    {
        try
        {
            return type();
        }
        catch (ArgumentOutOfRangeException)
        {
            return null;
        }
    }

    /// <summary>Adds the next row's values: one, or those of a list. A null is <see cref="FieldItem.Null"/>.</summary>
    /// <exception cref="InvalidDataException">The column has ended, or the row has too many values.</exception>
    public abstract void ReadRow(List<FieldItem> items, int most);

    private static Func<long, FieldItem> WholeNumbers(LogicalType? type) => type switch
    {
        TimestampLogicalType { TimeUnit: var unit, IsAdjustedToUtc: var isUtc } =>
            count => new(StoredValues.Timestamp(count, PerSecond(unit), isUtc)),
        TimeLogicalType { TimeUnit: var unit } => count => new(StoredValues.TimeOfDay(count, PerSecond(unit))),
        DateLogicalType => days => new(StoredValues.Date(days)),
        DecimalLogicalType { Scale: var scale } => digits => new(StoredValues.Decimal(digits, scale), JsonTokenType.Number),
        IntLogicalType { IsSigned: false } => number => new(((ulong)number).ToString(CultureInfo.InvariantCulture)),
        _ => number => new(number.ToString(CultureInfo.InvariantCulture)),
    };

    private static Func<byte[], FieldItem> Bytes(LogicalType? type) => type switch
    {
        DecimalLogicalType { Scale: var scale } => bytes => new(StoredValues.Decimal(bytes, scale), JsonTokenType.Number),
        UuidLogicalType => bytes => new(StoredValues.Uuid(bytes)),
        Float16LogicalType => bytes => Fraction(BinaryPrimitives.ReadHalfLittleEndian(bytes)),
        _ => bytes => new(StoredValues.Text(bytes)),
    };

    // Spark and Impala write the nanoseconds of the day, and then the Julian day.
    private static FieldItem LegacyTime(Int96 time) => new(StoredValues.Timestamp(
        ((time.C - JulianDayOf1970) * 86_400_000_000) + ((((long)time.B << 32) | (uint)time.A) / 1000), 1_000_000, isUtc: true));

    private static long PerSecond(TimeUnit unit) =>
        unit switch { TimeUnit.Millis => 1000, TimeUnit.Micros => 1_000_000, _ => 1_000_000_000 };

    private static FieldItem Fraction(IFormattable number) =>
        number.ToString(null, CultureInfo.InvariantCulture) is not "NaN" and var text
        ? new(text, JsonTokenType.Number)
        : FieldItem.Null;

    private static byte[] Copy(nint start, int length)
    {
        var bytes = new byte[Math.Max(0, length)];
        if (length > 0)
        {
            Marshal.Copy(start, bytes, 0, length);
        }

        return bytes;
    }

    private sealed class Typed<T>(ColumnReader<T> reader, Func<T, FieldItem> convert) : ParquetColumn
        where T : unmanaged
    {
        private const int Batch = 1024;

        private readonly short _defined = reader.ColumnDescriptor.MaxDefinitionLevel;
        private readonly bool _isList = reader.ColumnDescriptor.MaxRepetitionLevel > 0;
        private readonly short[] _definitions = new short[Batch];
        private readonly short[] _repetitions = new short[Batch];

        // Byte arrays point into the reader's page, and are valid until the next batch.
        private readonly T[] _values = new T[Batch];
        private int _count, _next, _nextValue;

        public override void ReadRow(List<FieldItem> items, int most)
        {
            do
            {
                if (!HasNext() || items.Count == most)
                {
                    throw new InvalidDataException(items.Count == most
                        ? $"a list has over {most:N0} items"
                        : "a column ends early");
                }

                items.Add(_definitions[_next++] == _defined ? convert(_values[_nextValue++]) : FieldItem.Null);
            }
            while (_isList && HasNext() && _repetitions[_next] > 0);
        }

        private bool HasNext()
        {
            if (_next == _count && reader.HasNext)
            {
                (_count, _next, _nextValue) = ((int)reader.ReadBatch(Batch, _definitions, _repetitions, _values, out _), 0, 0);
            }

            return _next < _count;
        }
    }
}
