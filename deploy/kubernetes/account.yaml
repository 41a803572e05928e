# Lets the coordinator stop the workers when the study is over, and nothing else.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: phipack-coordinator
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: phipack-coordinator
rules:
  - apiGroups: [apps]
    resources: [deployments/scale]
    resourceNames: [phipack-workers]
    verbs: [get, patch]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: phipack-coordinator
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: Role, name: phipack-coordinator }
subjects:
  - { kind: ServiceAccount, name: phipack-coordinator }
