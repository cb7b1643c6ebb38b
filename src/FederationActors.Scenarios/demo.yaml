# yaml-language-server: $schema=scenario.schema.json
# Three regions that trade VMs hour by hour. Only `clouds` and each cloud's `name` are required.
#   fedsim check scenario.yaml            validates this file
#   fedsim run scenario.yaml --baseline   runs it with and without trade
version: 1
slots: 240            # one slot is an hour
seed: 1               # the same scenario and seed always give the same results
mechanism: vcg        # the truthful double auction; `isolated` is no trade

# To plan with your own job log and prices, replace `mechanism` and `jobTypes`, and add `start`:
#   mechanism: forward            # books each job whole, at one host
#   jobTypes: auto                # takes sizes and durations from the log
#   start: 2024-06-03T00:00:00Z   # slot 0, in every dated file; a file's own `from` overrides it
# Then give each cloud its real size and its files. A VM is whatever the log counts, such as a core:
#   servers: 16
#   vmsPerServer: 64
#   vmWatts: 10                   # of one VM, not of its server
#   arrivals: {file: sacct.txt, timeZone: Europe/Berlin, until: 168}   # early enough for all jobs to end
#   prices: {file: day-ahead.csv, per: MWh}
#   policy: deadline              # the least price within maxDelay

control:
  v: 1000             # the weight on cost: the larger, the longer jobs wait for a cheap slot
  epsilon: 5          # how fast waiting makes a queue urgent
  frame: 0            # above 0, no job may run past the end of a frame of so many slots
  maxDelay: 24        # a job that has waited this long is dropped; null for no deadline
  maxDrops: 0         # above 0, an overloaded queue sheds so many jobs per slot
  maxArrivals: null   # a number rejects arrivals past it, per job type and slot

# Every size from 1 to 5 VMs, for 1 to 5 slots. Or list the types:
#   [{name: web, vms: 2, duration: 3, migrationGb: 1.5, dropPenalty: 3}]
jobTypes: {maxVms: 5, maxDuration: 5}

clouds:
  - name: virginia
    count: 1                # above 1 makes virginia-1, virginia-2, ... each with its own draws
    servers: 1000
    vmsPerServer: 10
    egressPerGb: 0.12       # paid when a running job migrates out of this cloud
    policy: lyapunov        # `eager` starts every job at once
    # The cost of one VM for one slot. Also {constant: 0.03} or {file: spot-history.json}.
    prices: {generate: spot, mean: 0.03, peakHour: 19}
    # `load` is the share of the cloud's VMs kept busy. Also {file: job_events.csv.gz}.
    # Arrivals stop at `until`, so that all work ends within the run and costs compare fairly.
    arrivals: {generate: bursty, load: 0.5, until: 210}

  - name: oregon
    prices: {generate: spot, mean: 0.033, peakHour: 22}
    arrivals: {generate: poisson, load: 0.4, until: 210}

  - name: california
    prices: {generate: spot, mean: 0.042, peakHour: 23}
    arrivals: {generate: bursty, load: 0.6, until: 210}
