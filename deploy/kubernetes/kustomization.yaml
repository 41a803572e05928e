# One study in one namespace. See docs/kubernetes.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

resources:
  - account.yaml
  - coordinator.yaml
  - workers.yaml

images:
  - name: phipack
    newName: phipack # the image in your registry
    newTag: latest

configMapGenerator:
  - name: phipack-problem
    files: [problem.toml]

secretGenerator:
  # coordinator access access.json --advertise phipack-coordinator:7400
  - name: phipack-access
    files: [access.json]
