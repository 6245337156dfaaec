# The keys that the second release added. Later releases must keep reading this file unchanged.
module-test:
  strict-stubs: true
  mock-optional: true
  mocks:
    Orders:
      - { call: save, answer: first-argument, then: [{ answer: real-method, after: 1s }, { answer: mock }] }
      - { call: "*", answer: self }
