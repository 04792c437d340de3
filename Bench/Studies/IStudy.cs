namespace FastFred.Bench;

/// <summary>A comparison that is measured in one run and printed as a Markdown table.</summary>
internal interface IStudy
{
    /// <summary>The word that selects the study on the command line.</summary>
    string Name { get; }

    string Summary { get; }

    void Run(string[] arguments);
}
