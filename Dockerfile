# docker build -t multirdpg-monitor:0.3.0 .
# For both processors: docker buildx build --platform linux/amd64,linux/arm64 ...

# The SDK runs on the builder's own processor and compiles for the target's, so nothing is emulated.
FROM --platform=$BUILDPLATFORM mcr.microsoft.com/dotnet/sdk:10.0 AS build
ARG TARGETARCH
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.nuget/packages,sharing=locked \
    dotnet publish src/MultiRdpg.Monitor --arch $TARGETARCH --output /app -p:UseAppHost=false -p:RunAnalyzers=false

# No shell and no package manager; "extra" has the time zones. librdkafka brings its own OpenSSL and needs only glibc.
FROM mcr.microsoft.com/dotnet/aspnet:10.0-noble-chiseled-extra
COPY --from=build /app /app

# The runtime's diagnostics socket would be the only file written, so without it the root file system can be read-only.
# The base image's port setting is cleared, because the worker has its own.
ENV DOTNET_EnableDiagnostics=0 \
    ASPNETCORE_HTTP_PORTS= \
    MULTIRDPG_HTTP__LISTEN=0.0.0.0:9464

# The base image's user "app", as a number so that Kubernetes can see that it is not root.
USER 1654:1654
EXPOSE 9464
ENTRYPOINT ["dotnet", "/app/multirdpg.dll"]
CMD ["run"]
