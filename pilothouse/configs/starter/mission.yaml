format: 1
plugins: [team]
tasks:
  - task: navigation_gates
  - task: inspect_totem
    after: navigation_gates
    settings: {distance: 8}
