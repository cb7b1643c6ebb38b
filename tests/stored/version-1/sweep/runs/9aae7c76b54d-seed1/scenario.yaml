version: 1
slots: 3
seed: 1
mechanism: isolated
control: {v: 1000, epsilon: 5, frame: 0, maxDelay: 24, maxDrops: 0, maxArrivals: null}
jobTypes:
  - {name: g1w1, vms: 1, duration: 1, migrationGb: 3.94, dropPenalty: 0.5}
clouds:
  - name: c
    count: 2
    servers: 2
    vmsPerServer: 10
    egressPerGb: 0.12
    policy: lyapunov
    strategy: truthful
    prices: {generate: spot, mean: 0.03, volatility: 0.25, reversion: 0.2, dailySwing: 0.2, peakHour: null, spikeChance: 0.01, spikeFactor: 5}
    arrivals: {until: null, generate: poisson, load: 0.5}
