using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>Refuses a sheet that no file has. Whoever named it meant other data than those that would be read.</summary>
internal static class SheetRule
{
    /// <summary>Checks the sheet of one file's entry, and says whether that file is a workbook.</summary>
    public static bool CheckOwn(Setting entry, InputFiles inputs)
    {
        Setting file = entry.FileEntry();
        bool isWorkbook = Workbook.Is(inputs.Read(file.FilePath(), FileLimits.TableBytes, file.Fault));
        return !isWorkbook && entry.AsTable?.GetValueOrDefault("sheet") is { } sheet
            ? throw sheet.Fault(Say("this file is not a workbook."))
            : isWorkbook;
    }

    /// <summary>Checks the sheet that [data] gives for all files.</summary>
    public static void CheckShared(Setting data, bool hasWorkbook) =>
        data["sheet"]?.RefuseIf(!hasWorkbook, Say("none of the files is a workbook."));
}
