# gnna's pods may reach DNS and NATS and nothing else. Nothing may reach them but what is allowed below.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: gnna
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/part-of: gnna
  policyTypes: [Ingress, Egress]
  egress:
    # To any address, since the resolver may be a pod or a cache on the node.
    - ports:
        - port: 53
          protocol: UDP
        - port: 53
          protocol: TCP
    - to:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: gnna-nats
      ports:
        - port: 4222
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: nats-clients
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: gnna-nats
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/part-of: gnna
      ports:
        - port: 4222
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: metrics
spec:
  podSelector:
    matchExpressions:
      - key: app.kubernetes.io/name
        operator: In
        values: [gnna-coordinator, gnna-worker]
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels:
              gnna-metrics: allowed
      ports:
        - port: 9464
