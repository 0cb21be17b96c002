using MultiRdpg.Formats.Columnar;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Json;
using MultiRdpg.Formats.Tables;

namespace MultiRdpg.Formats.Files;

/// <summary>Opens the formats that hold rows.</summary>
internal static class TableFile
{
    /// <summary>The file's first rows, or null if its format is another.</summary>
    public static TableSample? Sample(InputFile file) => file.Kind switch
    {
        FileKind.Table => TableSample.Take(file),
        FileKind.JsonEvents => JsonSample.Take(file),
        FileKind.Parquet => ParquetRows.Sample(file),
        _ => null,
    };
}
