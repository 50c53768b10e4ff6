format: 1
plugins: [crew]
tasks:
  - task: navigation_gates
    tree: navigation_gates.xml
  - task: inspect_totem
    after: navigation_gates
    settings: {distance: 8}
