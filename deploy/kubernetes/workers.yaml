apiVersion: apps/v1
kind: Deployment
metadata:
  name: phipack-workers
spec:
  # The coordinator sets this to 0 when the study is over.
  replicas: 1
  # An edit needs no room for extra pods.
  strategy: { type: Recreate }
  selector:
    matchLabels:
      app.kubernetes.io/name: phipack
      app.kubernetes.io/component: worker
  template:
    metadata:
      labels:
        app.kubernetes.io/name: phipack
        app.kubernetes.io/component: worker
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: worker
          image: phipack
          imagePullPolicy: IfNotPresent
          args: [worker, --join=/access/access.json, --patience=30m, --log-format=json]
          # A pod runs one solver process for each core of its limit.
          resources:
            requests: { cpu: 800m, memory: 512Mi }
            limits: { cpu: "1", memory: 1Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: access, mountPath: /access, readOnly: true }
      volumes:
        - name: access
          secret: { secretName: phipack-access, defaultMode: 0440 }
