apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: worker
spec:
  scaleTargetRef:
    name: worker
  minReplicaCount: 0
  maxReplicaCount: 50
  pollingInterval: 5
  # The queue is empty for a moment between a study's stages, and a new worker has to fetch the networks.
  cooldownPeriod: 120
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        scaleDown:
          stabilizationWindowSeconds: 120
  # The scaler can fail while one NATS server of three is down. Studies should go on all the same.
  fallback:
    failureThreshold: 6
    replicas: 1
    behavior: currentReplicasIfHigher
  triggers:
    - type: nats-jetstream
      metricType: AverageValue
      metadata:
        # The headless Service: KEDA puts a server's name before it to ask the consumer's leader.
        natsServerMonitoringEndpoint: nats-servers.gnna.svc:8222
        account: $G
        stream: gnna_tasks_p3
        consumer: workers
        # Waiting and running tasks for each worker, so its number of threads.
        lagThreshold: "2"
