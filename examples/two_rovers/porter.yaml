format: 1
fence: [[-50, -50], [-50, 50], [50, 50], [50, -50]]
time_limit: 120
safety: {on_link_loss: continue, vital_sensors: []}
tasks:
  - {task: fetch, tree: fetch.xml}
