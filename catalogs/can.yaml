# CAN and CAN FD buses. Prices and failure rates are illustrative: replace them with your own.
# A study gives them its traffic with `messages` and `control_frame` under `network`, and
# bursts of errors with `burst_share`.
version: 1

buses:
  can-125k:
    description: Classic CAN at 125 kbit/s on an unshielded twisted pair
    protocol: can
    bitrate: 125 kbit/s
    cost: 3
    <<: &channel
      channels: {min: 1, max: 2}
      failure: {rate: 20 FIT}
      diversity: 0.5
      source: illustrative
      illustrative: true

  can-250k:
    description: Classic CAN at 250 kbit/s on an unshielded twisted pair
    protocol: can
    bitrate: 250 kbit/s
    cost: 3.5
    <<: *channel

  can-500k:
    description: Classic CAN at 500 kbit/s on an unshielded twisted pair
    protocol: can
    bitrate: 500 kbit/s
    cost: 4
    <<: *channel

  can-1m:
    description: Classic CAN at 1 Mbit/s on a short unshielded twisted pair
    protocol: can
    bitrate: 1 Mbit/s
    cost: 5
    <<: *channel

  can-500k-shielded:
    description: Classic CAN at 500 kbit/s on a shielded twisted pair
    protocol: can
    bitrate: 500 kbit/s
    cost: 6
    susceptibility: 0.17
    <<: *channel

  can-fd-2m:
    description: CAN FD at 500 kbit/s and 2 Mbit/s on an unshielded twisted pair
    protocol: can
    bitrate: 500 kbit/s
    data_bitrate: 2 Mbit/s
    all_fd: true
    cost: 6
    <<: *channel

  can-fd-2m-shielded:
    description: CAN FD at 500 kbit/s and 2 Mbit/s on a shielded twisted pair
    protocol: can
    bitrate: 500 kbit/s
    data_bitrate: 2 Mbit/s
    all_fd: true
    cost: 8
    susceptibility: 0.17
    <<: *channel

  can-fd-5m-shielded:
    description: CAN FD at 1 Mbit/s and 5 Mbit/s on a short shielded twisted pair
    protocol: can
    bitrate: 1 Mbit/s
    data_bitrate: 5 Mbit/s
    all_fd: true
    cost: 10
    susceptibility: 0.17
    <<: *channel
