blocks:
  lanes:
    - part: lane
      count: 2
      items: {mcu: {part: mcu}, driver: {part: driver}, supply: {part: supply, grade: B}}
      mechanisms: [watchdog, monitor, test]
