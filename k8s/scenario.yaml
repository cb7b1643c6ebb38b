# 500 clouds for a week. Cheap ones have room to spare, and dear ones are busy.
version: 1
slots: 168
clouds:
  - name: cheap
    count: 200
    servers: 100
    prices: {generate: spot, mean: 0.025, peakHour: 19}
    arrivals: {generate: poisson, load: 0.3, until: 138}
  - name: dear
    count: 300
    servers: 100
    prices: {generate: spot, mean: 0.04, peakHour: 23}
    arrivals: {generate: bursty, load: 0.6, until: 138}
