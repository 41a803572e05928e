# One study on one host. See docs/kubernetes.md.
x-phipack: &phipack
  image: ${IMAGE:-phipack}
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: on-failure:10

services:
  coordinator:
    <<: *phipack
    command:
      - /problem/${PROBLEM:-problem.toml}
      - --time=${TIME:-1h}
      - --out=/study
      - --workers=0
      - --listen=0.0.0.0:7400
      - --advertise=coordinator:7400
      - --metrics=0.0.0.0:9464
    volumes:
      - ${FOLDER:-../kubernetes}:/problem:ro
      - study:/study

  worker:
    <<: *phipack
    command: [worker, --join=/study]
    depends_on: [coordinator]
    volumes:
      - study:/study:ro

volumes:
  study:
