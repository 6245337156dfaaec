module-test:
  mocks:
    Switchboard: { call: dial, answer: mock }
    Trunk: { call: operator, answer: mock }
    Telephonist: { call: greeting, returns: hello }
  presets:
    rude:
      mocks.Telephonist: { call: greeting, returns: what }
