# One image serves as silo and as client: its entry point is fedsim.
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/FederationActors.Cli -c Release --use-current-runtime --no-self-contained -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
COPY silo-config /app/silo-config

# A new Docker volume takes its owner from this folder.
RUN ln -s /app/fedsim /usr/local/bin/fedsim && install -d -o $APP_UID -g $APP_UID /results
USER $APP_UID
WORKDIR /results
ENTRYPOINT ["fedsim"]
CMD ["--help"]
