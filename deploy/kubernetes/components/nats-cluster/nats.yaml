apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: nats
spec:
  replicas: 3
  template:
    spec:
      affinity:
        podAntiAffinity:
          # Two servers on one node would be lost together, and the majority with them.
          requiredDuringSchedulingIgnoredDuringExecution:
            - topologyKey: kubernetes.io/hostname
              labelSelector:
                matchLabels:
                  app.kubernetes.io/name: gnna-nats
      containers:
        - name: nats
          args: [/etc/nats/cluster.conf]
          env:
            - name: POD_NAME
              valueFrom:
                fieldRef:
                  fieldPath: metadata.name
            - name: NATS_PEERS
              value: nats-0.nats-servers:6222 nats-1.nats-servers:6222 nats-2.nats-servers:6222
          ports:
            - name: routes
              containerPort: 6222
---
apiVersion: v1
kind: Service
metadata:
  name: nats-servers
spec:
  ports:
    - name: routes
      port: 6222
      targetPort: routes
