# The paper's setting on real traces, which are not part of fedsim. README.md in this folder says where to get them.
# The prices are of m1.medium in three zones of one region, which stand in for the paper's three regions.
# Every cloud gets the same Google jobs.
version: 1
slots: 240
jobTypes: {maxVms: 5, maxDuration: 5}
clouds:
  - name: virginia
    servers: 1000
    vmsPerServer: 10
    egressPerGb: 0.12
    prices:
      file: spot-prices.csv
      from: 2013-01-02T00:00:00Z
      where: {instance_type: m1.medium, product_description: Linux/UNIX, availability_zone: us-east-1a}
    arrivals: {file: job_events/*.csv.gz}
  - name: oregon
    servers: 1000
    vmsPerServer: 10
    egressPerGb: 0.12
    prices:
      file: spot-prices.csv
      from: 2013-01-02T00:00:00Z
      where: {instance_type: m1.medium, product_description: Linux/UNIX, availability_zone: us-east-1b}
    arrivals: {file: job_events/*.csv.gz}
  - name: california
    servers: 1000
    vmsPerServer: 10
    egressPerGb: 0.12
    prices:
      file: spot-prices.csv
      from: 2013-01-02T00:00:00Z
      where: {instance_type: m1.medium, product_description: Linux/UNIX, availability_zone: us-east-1c}
    arrivals: {file: job_events/*.csv.gz}
