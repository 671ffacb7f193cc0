apiVersion: apps/v1
kind: Deployment
metadata:
  name: gasverify-api
spec:
  replicas: 2
  selector:
    matchLabels: { app.kubernetes.io/name: gasverify, app.kubernetes.io/component: api }
  template:
    metadata:
      labels: { app.kubernetes.io/name: gasverify, app.kubernetes.io/component: api }
    spec:
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: api
          image: gasverify
          envFrom:
            - secretRef: { name: gasverify }
          env:
            # Named here too, so that a pod does not start without it and keep a SQLite store of its own.
            - name: ConnectionStrings__Postgres
              valueFrom:
                secretKeyRef: { name: gasverify, key: ConnectionStrings__Postgres }
            - { name: Worker__Concurrency, value: "0" }
          # Keeps serving until the Service has stopped sending it requests.
          lifecycle:
            preStop:
              exec: { command: [sleep, "5"] }
          ports:
            - { name: http, containerPort: 8080 }
          # A process listens only once the schema is migrated, which may mean waiting for another that does it.
          startupProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: { path: /health/live, port: http }
            timeoutSeconds: 5
          readinessProbe:
            httpGet: { path: /health/ready, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            requests: { cpu: 250m, memory: 512Mi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: tmp, emptyDir: {} }
---
apiVersion: v1
kind: Service
metadata:
  name: gasverify
spec:
  selector: { app.kubernetes.io/name: gasverify, app.kubernetes.io/component: api }
  ports:
    - { name: http, port: 80, targetPort: http }
