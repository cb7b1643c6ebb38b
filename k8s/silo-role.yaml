# Orleans watches the silos' pods, so that it knows at once when one is deleted.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: silo
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: silo
rules:
  - apiGroups: [""]
    resources: [pods]
    verbs: [get, list, watch, patch]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: silo
subjects:
  - kind: ServiceAccount
    name: silo
    namespace: fedsim
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: silo
