using GasVerify.Api;

return await Service.RunAsync(args);
