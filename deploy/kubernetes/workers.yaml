apiVersion: batch/v1
kind: Job
metadata:
  name: phipack-workers
spec:
  # With no `completions`, lost pods are replaced until one exits 0, which they all do when the study ends.
  parallelism: 4
  backoffLimit: 100
  podFailurePolicy:
    rules:
      - action: Ignore
        onPodConditions: [{ type: DisruptionTarget, status: "True" }]
      - action: Ignore
        onExitCodes: { operator: In, values: [75] }
  template:
    metadata:
      labels:
        app.kubernetes.io/name: phipack
        app.kubernetes.io/component: worker
    spec:
      restartPolicy: Never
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
          args: [worker, --join=/access/access.json, --patience=30m, --log-format=json]
          # A pod runs one solver process for each core of its limit.
          resources:
            limits: { cpu: "2", memory: 1Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: access, mountPath: /access, readOnly: true }
      volumes:
        - name: access
          secret: { secretName: phipack-access, defaultMode: 0440 }
