namespace Shoal.Fits;

/// <summary>A model's settings in words.</summary>
internal static class SettingsSection
{
    public static Section Of(IModel model) =>
        new(
            "settings",
            Say("Settings"),
            new Table(
                "settings",
                [Say("Setting"), Say("Value"), ""],
                model.Settings.Select(line =>
                    new Cell[] { line.Name, line.Value, line.IsDefault ? Say("default") : "" }
                )
            )
            {
                Layout = TableLayout.Words,
            },
            new Note(
                Say(
                    $"Made by Shoal {Product.Version} with seed {model.Common.Seed}. "
                        + $"The file model.toml in the results folder holds every setting, and fitting it repeats this run."
                )
            )
        );

    /// <summary>What the terminal shows before a fit.</summary>
    public static Table Printout(IModel model)
    {
        SettingLine[] lines = [.. model.Settings];
        bool hasDefaults = lines.Any(line => line.IsDefault);
        return new(
            "settings",
            [],
            lines.Select(line =>
                new Cell[]
                {
                    (
                        line.IsDefault ? "* "
                        : hasDefaults ? "  "
                        : ""
                    ) + line.Name,
                    line.Value,
                }
            )
        )
        {
            Caption = hasDefaults ? "Settings (* is a default):" : null,
            Layout = TableLayout.Words,
        };
    }
}
