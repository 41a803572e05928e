apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: phipack-coordinator
spec:
  # One coordinator at a time: the next pod waits until the last has let go of the study.
  replicas: 1
  # An edit also replaces a pod that is not ready, such as after bad input.
  podManagementPolicy: Parallel
  serviceName: phipack-coordinator
  selector:
    matchLabels:
      app.kubernetes.io/name: phipack
      app.kubernetes.io/component: coordinator
  template:
    metadata:
      labels:
        app.kubernetes.io/name: phipack
        app.kubernetes.io/component: coordinator
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9464"
    spec:
      serviceAccountName: phipack-coordinator
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: coordinator
          image: phipack
          imagePullPolicy: IfNotPresent
          args:
            - /problem/problem.toml
            - --time=24h
            - --out=/study/out
            - --launch=kubernetes
            - --listen=0.0.0.0:7400
            - --access=/access/access.json
            - --metrics=0.0.0.0:9464
            - --dashboard
            - --log-format=json
          ports:
            - { name: grpc, containerPort: 7400 }
            - { name: metrics, containerPort: 9464 }
          startupProbe:
            httpGet: { path: /healthz, port: metrics }
            periodSeconds: 2
            failureThreshold: 150
          readinessProbe:
            httpGet: { path: /readyz, port: metrics }
            periodSeconds: 2
            timeoutSeconds: 5
          livenessProbe:
            httpGet: { path: /healthz, port: metrics }
            periodSeconds: 20
            timeoutSeconds: 10
            failureThreshold: 6
          resources:
            requests: { cpu: 100m, memory: 512Mi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: study, mountPath: /study }
            - { name: problem, mountPath: /problem, readOnly: true }
            - { name: access, mountPath: /access, readOnly: true }
      volumes:
        - name: study
          persistentVolumeClaim: { claimName: phipack-study }
        - name: problem
          configMap: { name: phipack-problem }
        - name: access
          secret: { secretName: phipack-access, defaultMode: 0440 }
---
apiVersion: v1
kind: Service
metadata:
  name: phipack-coordinator
spec:
  selector:
    app.kubernetes.io/name: phipack
    app.kubernetes.io/component: coordinator
  ports:
    - { name: grpc, port: 7400, targetPort: grpc }
    - { name: metrics, port: 9464, targetPort: metrics }
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: phipack-study
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: { storage: 5Gi }
