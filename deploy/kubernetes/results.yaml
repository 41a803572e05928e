# A pod to copy a study's files from, since the phipack image has no shell. It is not part of the kustomization.
apiVersion: v1
kind: Pod
metadata:
  name: phipack-results
spec:
  restartPolicy: Never
  automountServiceAccountToken: false
  securityContext:
    runAsNonRoot: true
    runAsUser: 65532
    seccompProfile: { type: RuntimeDefault }
  containers:
    - name: shell
      image: busybox
      args: [sleep, "3600"]
      securityContext:
        allowPrivilegeEscalation: false
        capabilities: { drop: [ALL] }
      volumeMounts:
        - { name: study, mountPath: /study, readOnly: true }
  volumes:
    - name: study
      persistentVolumeClaim: { claimName: phipack-study }
