# What gnna's own pods have in common. It is patched into every Deployment.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    metadata:
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9464"
        prometheus.io/path: /metrics
    spec:
      # A worker drains for 20 s (GNNA_DRAIN) and needs up to 8 s more to hand back its tasks.
      terminationGracePeriodSeconds: 35
      # Otherwise a Service named gnna-http would set GNNA_HTTP_PORT to its own tcp:// address.
      enableServiceLinks: false
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: gnna
          image: gnna:0.2.0
          envFrom:
            - configMapRef:
                name: gnna-settings
          env:
            - name: GNNA_NATS_PASSWORD
              valueFrom:
                secretKeyRef:
                  name: gnna-nats
                  key: password
          ports:
            - name: http
              containerPort: 9464
          readinessProbe:
            httpGet:
              path: /readyz
              port: http
            periodSeconds: 5
            timeoutSeconds: 5
          # Patient, because a busy pod is throttled at its CPU limit. A hung one loses its lease long before.
          livenessProbe:
            httpGet:
              path: /healthz
              port: http
            periodSeconds: 20
            timeoutSeconds: 10
            failureThreshold: 6
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
