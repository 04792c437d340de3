using FastFred.Cli.Frame;
using FastFred.Cli.Startup;

WarmUp.Start(args);
using var interruption = new Interruption();
var output = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16) { NewLine = "\n" };
var terminal = new Terminal(output, Console.Error, !Console.IsErrorRedirected, interruption.Token)
{
    Input = new StandardInput(Console.OpenStandardInput),
};
return Tool.Run(args, terminal);
