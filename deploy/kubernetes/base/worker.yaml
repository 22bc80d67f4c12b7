apiVersion: apps/v1
kind: Deployment
metadata:
  name: worker
spec:
  # No replicas here, so that applying this again keeps what `kubectl scale` or KEDA has set.
  selector:
    matchLabels:
      app.kubernetes.io/name: gnna-worker
  template:
    metadata:
      labels:
        app.kubernetes.io/name: gnna-worker
    spec:
      containers:
        - name: gnna
          args: [worker]
          # A worker starts one thread for each CPU of its limit. Keep KEDA's lagThreshold equal to it.
          resources:
            requests:
              cpu: "2"
              memory: 2Gi
            limits:
              cpu: "2"
              memory: 2Gi
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: worker
spec:
  maxUnavailable: 25%
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: gnna-worker
