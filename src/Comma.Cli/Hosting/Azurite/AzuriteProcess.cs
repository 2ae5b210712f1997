using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Comma.Cli.Hosting;

/// <summary>The ports of Azurite's three services on loopback; 0 lets the system choose a free one.</summary>
internal sealed record AzuritePorts(int Blob = 0, int Queue = 0, int Table = 0)
{
    // The emulator's fixed, published account. It opens nothing but an emulator.
    public const string Account = "devstoreaccount1";
    public const string PublishedKey = "Eby8vdM02xNOcqFlqUwJPLlmEtlCDXJ1OUzFT50uSRZ6IFsuFq2UVErCz4I6tq/K1SZFPTOtr/KBHBeksoGMGw==";

    public string ConnectionString =>
        $"DefaultEndpointsProtocol=http;AccountName={Account};AccountKey={PublishedKey};"
        + $"BlobEndpoint={Url(Blob)};QueueEndpoint={Url(Queue)};TableEndpoint={Url(Table)}";

    private static string Url(int port) => $"http://127.0.0.1:{port}/{Account}";
}

/// <summary>An Azurite of our own on loopback. It stops when this is disposed, or when this process dies.</summary>
internal sealed partial class AzuriteProcess : IAsyncDisposable
{
    private static readonly TimeSpan StopTime = TimeSpan.FromSeconds(30);

    private readonly Process node;

    private AzuriteProcess(Process node) => this.node = node;

    public AzuritePorts Ports { get; private set; } = new();

    /// <param name="dataFolder">Where it keeps its data; null to keep it in memory.</param>
    /// <param name="ports">Where it listens.</param>
    /// <param name="say">Told if Azurite has to be fetched first.</param>
    /// <param name="cancellation">Stops the fetching and the start.</param>
    public static async Task<AzuriteProcess> StartAsync(
        string? dataFolder, AzuritePorts ports, Action<string> say, CancellationToken cancellation)
    {
        string install = await AzuriteInstall.EnsureAsync(say, cancellation);
        string[] storage = dataFolder is null ? ["--inMemoryPersistence"] : ["--location", Path.GetFullPath(dataFolder)];
        string[] arguments =
        [
            "--require", $"./{AzuriteInstall.LifetimeScript}", "node_modules/azurite/dist/src/azurite.js", "--silent",
            "--skipApiVersionCheck", "--disableTelemetry",
            .. Listen("blob", ports.Blob), .. Listen("queue", ports.Queue), .. Listen("table", ports.Table), .. storage,
        ];
        var azurite = new AzuriteProcess(AzuriteInstall.Start("node", arguments, install));
        try
        {
            azurite.Ports = await azurite.AwaitListeningAsync(cancellation);
            return azurite;
        }
        catch
        {
            await azurite.DisposeAsync();
            throw;
        }

        static string[] Listen(string service, int port) => [$"--{service}Host", "127.0.0.1", $"--{service}Port", $"{port}"];
    }

    public async ValueTask DisposeAsync()
    {
        node.StandardInput.Close();
        await node.WaitForExitAsync().WaitAsync(StopTime).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        node.Kill();
        node.Dispose();
    }

    [GeneratedRegex(@"successfully listening at http://127\.0\.0\.1:(\d+)")]
    private static partial Regex Listening();

    private async Task<AzuritePorts> AwaitListeningAsync(CancellationToken cancellation)
    {
        var errors = new StringBuilder();
        node.ErrorDataReceived += (_, line) => errors.AppendLine(line.Data);
        node.BeginErrorReadLine();

        // The services start in the order of the ports.
        List<int> ports = [];
        while (ports.Count < 3)
        {
            if (await node.StandardOutput.ReadLineAsync(cancellation) is not string line)
            {
                await node.WaitForExitAsync(cancellation);
                throw new CommandException($"Azurite did not start:\n{errors.ToString().Trim()}\n{AzuriteInstall.NodeNeeded}");
            }

            if (Listening().Match(line) is { Success: true } listening)
            {
                ports.Add(int.Parse(listening.Groups[1].Value, CultureInfo.InvariantCulture));
            }
        }

        _ = node.StandardOutput.BaseStream.CopyToAsync(Stream.Null, CancellationToken.None);
        return new(ports[0], ports[1], ports[2]);
    }
}
