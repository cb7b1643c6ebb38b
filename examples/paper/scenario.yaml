# The paper's setting on generated inputs: 3 clouds of 1,000 servers with 10 VMs each, for 240 hours.
# Jobs take 1 to 5 VMs for 1 to 5 hours, and moving a VM sends 0 to 5 GB at 0.12 per GB.
version: 1
slots: 240
jobTypes: {maxVms: 5, maxDuration: 5}
clouds:
  - name: virginia
    servers: 1000
    vmsPerServer: 10
    egressPerGb: 0.12
    prices: {generate: spot, mean: 0.03, peakHour: 19}
    arrivals: {generate: bursty, load: 0.4}
  - name: oregon
    servers: 1000
    vmsPerServer: 10
    egressPerGb: 0.12
    prices: {generate: spot, mean: 0.033, peakHour: 22}
    arrivals: {generate: bursty, load: 0.4}
  - name: california
    servers: 1000
    vmsPerServer: 10
    egressPerGb: 0.12
    prices: {generate: spot, mean: 0.042, peakHour: 23}
    arrivals: {generate: bursty, load: 0.4}
