# Uses a mechanism, a policy and a strategy of the sample plug-in:
#   dotnet build examples/plugin -c Release
#   fedsim run examples/plugin/scenario.yaml --plugin examples/plugin/bin/Release/net10.0/SamplePlugin.dll
version: 1
slots: 120
mechanism: pay-as-bid
clouds:
  - name: hasty
    policy: eager
    arrivals: {until: 90}
  - name: thrifty
    policy: {name: price-cap, cap: 0.022}
    arrivals: {until: 90}
  - name: sulky
    strategy: boycott
    arrivals: {until: 90}
