using GasVerify.Api;

return await CommandLine.RunAsync(args);
