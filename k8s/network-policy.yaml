# Nothing may reach a pod of this namespace but what is listed below. Probes and `kubectl port-forward` are not affected.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: deny-ingress
spec:
  podSelector: {}
  policyTypes: [Ingress]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: silo
spec:
  podSelector:
    matchLabels: {app: silo}
  policyTypes: [Ingress]
  ingress:
    - from: [{podSelector: {matchLabels: {app: silo}}}]
      ports: [{port: 11111}]
    - from: [{podSelector: {matchLabels: {app: client}}}]
      ports: [{port: 30000}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: redis
spec:
  podSelector:
    matchLabels: {app: redis}
  policyTypes: [Ingress]
  ingress:
    - from: [{podSelector: {matchLabels: {app: silo}}}, {podSelector: {matchLabels: {app: client}}}]
      ports: [{port: 6379}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: jaeger
spec:
  podSelector:
    matchLabels: {app: jaeger}
  policyTypes: [Ingress]
  ingress:
    - from: [{podSelector: {matchLabels: {app: silo}}}]
      ports: [{port: 4317}]
