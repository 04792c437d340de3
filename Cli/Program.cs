using FastFred.Cli;

WarmUp.Start();
using var interruption = new Interruption();
var output = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16) { NewLine = "\n" };
return Tool.Run(args, new Terminal(output, Console.Error, !Console.IsErrorRedirected, interruption.Token));
