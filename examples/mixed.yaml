# 100 clouds that are alike in all but honesty. docs/strategies.md walks through it.
version: 1
slots: 240
mechanism: vcg
clouds:
  - &cloud
    name: honest
    count: 40
    prices: {generate: spot, mean: 0.03}
    arrivals: {generate: poisson, load: 0.5, until: 210}
  - {<<: *cloud, name: shader, count: 10, strategy: {name: shade, factor: 0.5}}
  - {<<: *cloud, name: gouger, count: 10, strategy: {name: markup, factor: 1.3}}
  - {<<: *cloud, name: hoarder, count: 10, strategy: {name: withhold, factor: 0.5}}
  - {<<: *cloud, name: hider, count: 10, strategy: {name: hide, factor: 0.5}}
  - {<<: *cloud, name: gambler, count: 10, strategy: random}
  - {<<: *cloud, name: learner, count: 10, strategy: learner}
