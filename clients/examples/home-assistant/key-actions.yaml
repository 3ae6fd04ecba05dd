blueprint:
  name: Act on a panel's key
  description: >-
    Runs one action for a single press of a key on a paneld panel, another for a double press and a
    third for a long press. A double press is not also a single one. It works with both settings
    of key_events.
  domain: automation
  homeassistant:
    min_version: 2024.11.0
  input:
    key:
      name: Key
      selector:
        entity:
          filter:
            integration: mqtt
            domain: event
            device_class: button
    single_press:
      name: Single press
      default: []
      selector:
        action:
    double_press:
      name: Double press
      default: []
      selector:
        action:
    long_press:
      name: Long press
      description: Runs once, while the key is still down.
      default: []
      selector:
        action:

mode: parallel
max: 50

triggers:
  - trigger: state
    entity_id: !input key
    # A panel that comes back shows its last event again, which is not a new press.
    not_from: unavailable
    not_to: [unavailable, unknown]

conditions:
  - "{{ trigger.from_state is not none and trigger.to_state is not none }}"

variables:
  key: !input key

actions:
  - variables:
      event_type: "{{ trigger.to_state.attributes.event_type }}"
      presses: >-
        {{ trigger.to_state.attributes.get('press_count')
           or trigger.to_state.attributes.get('multi_press_count', 0) }}
  - choose:
      - conditions: "{{ event_type == 'long_press_start' }}"
        sequence: !input long_press
      - conditions: "{{ presses == 2 }}"
        sequence: !input double_press
      - conditions: "{{ event_type == 'single_press' }}"
        sequence: !input single_press
      # The classic events have no single_press. A click is a single one unless another press or
      # multi_press_end follows it, and paneld sends either within 0.4 s.
      - conditions: >-
          {{ event_type == 'press_end'
             and 'single_press' not in trigger.to_state.attributes.event_types }}
        sequence:
          - wait_template: "{{ states(key) != trigger.to_state.state }}"
            timeout: 0.7
          - condition: template
            value_template: >-
              {{ not wait.completed
                 or is_state_attr(key, 'event_type', 'press_start')
                    and as_timestamp(state_attr(key, 'time'))
                        - as_timestamp(trigger.to_state.attributes.time) > 0.4 }}
          - sequence: !input single_press
