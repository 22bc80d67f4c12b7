apiVersion: apps/v1
kind: Deployment
metadata:
  name: coordinator
spec:
  # They share the shards of every study, and one takes over when the other dies.
  replicas: 2
  selector:
    matchLabels:
      app.kubernetes.io/name: gnna-coordinator
  template:
    metadata:
      labels:
        app.kubernetes.io/name: gnna-coordinator
    spec:
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: gnna-coordinator
      containers:
        - name: gnna
          args: [coordinator]
          # No CPU limit: every worker waits while a coordinator is throttled.
          # For memory, see docs/scaling.md: raise the limit for studies with large networks.
          resources:
            requests:
              cpu: 500m
              memory: 1Gi
            limits:
              memory: 2Gi
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: coordinator
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: gnna-coordinator
