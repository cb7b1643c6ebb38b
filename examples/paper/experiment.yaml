# The six figures of Zhao, Wu and Li, each in the published form (left) and with fedsim's defaults (right):
#   fedsim sweep examples/paper/experiment.yaml --out results/paper
# README.md in this folder shows how to run it on real traces.
version: 1
scenario: scenario.yaml
seeds: 5

# V varies at a frame of 80 slots, which is the paper's 16 times the longest job. The frame varies at V = 1000,
# over lengths that divide the run, so that every run ends with a frame.
# The published form runs without a deadline, under which it would drop most of its jobs.
grid:
  - clouds.*.policy: paper
    control.maxDelay: null
    control.frame: 80
    control.v: [100, 1000, 10000, 100000, 1000000]
    mechanism: [lavi-swamy, isolated]
  - clouds.*.policy: paper
    control.maxDelay: null
    control.frame: [10, 20, 40, 80, 240]
    control.v: 1000
    mechanism: [lavi-swamy, isolated]
  - clouds.*.policy: lyapunov
    control.maxDelay: 24
    control.frame: 80
    control.v: [100, 1000, 10000, 100000, 1000000]
    mechanism: [vcg, isolated]
  - clouds.*.policy: lyapunov
    control.maxDelay: 24
    control.frame: [10, 20, 40, 80, 240]
    control.v: 1000
    mechanism: [vcg, isolated]

figures:
  - title: 1. Cost against V
    note: >-
      The published form (policy paper) comes first and the default (lyapunov) second; isolated is no trade. Each chart has its own scale.
      The paper's cost under trade includes auction income, as net cost does. Read any cost with the backlog that it leaves.
    x: control.v
    y: [resourceCost, backlog, netCost, auctioneerBalance]
    where: {control.frame: 80}
    beside: clouds.*.policy
  - title: 1b. Each cloud's cost against V
    x: control.v
    y: netCost
    clouds: [virginia, oregon, california]
    where: {control.frame: 80}
    beside: clouds.*.policy
  - title: 2. Cost against the frame Γ
    x: control.frame
    y: [resourceCost, backlog, netCost, auctioneerBalance]
    where: {control.v: 1000}
    beside: clouds.*.policy
  - title: 2b. Each cloud's cost against Γ
    x: control.frame
    y: netCost
    clouds: [virginia, oregon, california]
    where: {control.v: 1000}
    beside: clouds.*.policy
  - title: 3. Active servers
    note: In the published form a cloud can win more VMs than it has jobs for. They are powered, and count as active.
    x: slot
    y: activeServers
    where: {control.v: 1000, control.frame: 80}
    beside: clouds.*.policy
  - title: 4. The third cloud's jobs
    note: Every run with this seed meets the same arrivals.
    x: slot
    y: arrived
    clouds: california
    where: {control.v: 1000, control.frame: 80, mechanism: vcg}
  - title: 5. The third cloud's cost
    x: slot
    y: [netCost, resourceCost]
    clouds: california
    where: {control.v: 1000, control.frame: 80}
    beside: clouds.*.policy
  - title: 6. Delay against V
    note: Delay is counted over the jobs that started, so it leaves out the backlog.
    x: control.v
    y: meanDelay
    where: {control.frame: 80}
    beside: clouds.*.policy
  - title: 6b. Delay against Γ
    x: control.frame
    y: meanDelay
    where: {control.v: 1000}
    beside: clouds.*.policy
