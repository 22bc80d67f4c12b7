apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: nats-routes
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: gnna-nats
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: gnna-nats
      ports:
        - port: 6222
  egress:
    - to:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: gnna-nats
      ports:
        - port: 6222
