# Two silos, Redis and Jaeger on one machine. See docs/cluster.md.
#   docker compose build && docker compose up -d
#   docker compose run --rm client run --cluster /app/silo-config/local.json --out demo
name: fedsim

x-fedsim: &fedsim
  image: fedsim:0.3.0
  # The image is built here, once. "build" would repeat that at every run, and print it into the client's output.
  pull_policy: never

x-cluster: &cluster
  FEDSIM_REDIS_ADDRESS: redis:6379

x-silo-settings: &silo-settings
  <<: *cluster
  # No silo or Redis port is published, so only this file's containers and their host can reach them.
  FEDSIM_INSECURE: "true"
  FEDSIM_HEALTH_PORT: "8080"
  OTEL_EXPORTER_OTLP_ENDPOINT: http://jaeger:4317
  # Jaeger takes traces only, and keeps them in memory; a slot of 500 clouds is 1,000 spans.
  OTEL_METRICS_EXPORTER: none
  OTEL_TRACES_SAMPLER: parentbased_traceidratio
  OTEL_TRACES_SAMPLER_ARG: "0.1"

x-silo: &silo
  <<: *fedsim
  command: [silo, --config, /app/silo-config/local.json]
  restart: unless-stopped
  stop_grace_period: 40s
  depends_on:
    redis: {condition: service_healthy}
    jaeger: {condition: service_started}
  healthcheck:
    # The image has no curl.
    test:
      - CMD
      - bash
      - -c
      - exec 3<>/dev/tcp/$$FEDSIM_ADDRESS/8080 && printf 'GET /readyz HTTP/1.0\r\n\r\n' >&3 && grep -q ' 200 ' <&3
    interval: 3s
    start_period: 60s

services:
  silo1:
    <<: *silo
    # For all three services, which would otherwise build one tag at once.
    build: .
    environment:
      <<: *silo-settings
      FEDSIM_ADDRESS: silo1

  silo2:
    <<: *silo
    environment:
      <<: *silo-settings
      FEDSIM_ADDRESS: silo2

  client:
    <<: *fedsim
    profiles: [client]
    environment: *cluster
    volumes: ["results:/results", ".:/work:ro"]
    depends_on:
      silo1: {condition: service_healthy}
      silo2: {condition: service_healthy}

  redis:
    image: redis:7.4
    command: [redis-server, --appendonly, "yes"]
    restart: unless-stopped
    volumes: ["redis:/data"]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 2s

  jaeger:
    image: cr.jaegertracing.io/jaegertracing/jaeger:2.20.0
    command: [--set=extensions.jaeger_storage.backends.some_storage.memory.max_traces=300]
    mem_limit: 2g
    restart: unless-stopped
    ports: ["127.0.0.1:16686:16686", "127.0.0.1:4317:4317", "127.0.0.1:4318:4318"]

volumes:
  redis:
  results:
