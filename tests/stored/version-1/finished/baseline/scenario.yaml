version: 1
slots: 16
seed: 1
mechanism: isolated
control: {v: 200, epsilon: 5, frame: 0, maxDelay: 4, maxDrops: 0, maxArrivals: null}
jobTypes:
  - {name: g1w3, vms: 1, duration: 3, migrationGb: 1, dropPenalty: 1.5}
  - {name: g2w2, vms: 2, duration: 2, migrationGb: 0.5, dropPenalty: 2}
clouds:
  - name: learning
    count: 1
    servers: 6
    vmsPerServer: 10
    egressPerGb: 0.001
    policy: lyapunov
    strategy: {name: learner, exploration: 0.1}
    prices: {generate: spot, mean: 0.03, volatility: 0.6, reversion: 0.2, dailySwing: 0.2, peakHour: null, spikeChance: 0.01, spikeFactor: 5}
    arrivals: {until: null, generate: poisson, load: 0.5}
  - name: patient
    count: 1
    servers: 4
    vmsPerServer: 10
    egressPerGb: 0.12
    policy: {name: deadline, foresight: 0}
    strategy: truthful
    prices: {generate: spot, mean: 0.05, volatility: 0.25, reversion: 0.2, dailySwing: 0.2, peakHour: null, spikeChance: 0.01, spikeFactor: 5}
    arrivals: {until: null, generate: bursty, load: 0.9, dispersion: 5}
