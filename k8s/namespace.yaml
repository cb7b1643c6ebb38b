apiVersion: v1
kind: Namespace
metadata:
  name: fedsim
  labels:
    pod-security.kubernetes.io/enforce: restricted
