blueprint:
  name: Announce an event on panels
  description: >-
    Interrupts paneld panels with a message when something happens, such as a ring at the door.
    If it happens again meanwhile, the new message replaces the old one.
  domain: automation
  homeassistant:
    min_version: 2024.11.0
  input:
    panels:
      name: Panels
      selector:
        device:
          multiple: true
          filter:
            integration: mqtt
            manufacturer: paneld
    sources:
      name: What to watch
      selector:
        entity:
          multiple: true
    state:
      name: State
      description: >-
        The state to announce, such as "on", "open" or "home". An event or a button is announced
        each time that it fires, whatever this says.
      default: "on"
      selector:
        text:
    message:
      name: Message
      description: If this is empty, the panels show the entity's name.
      default: ""
      selector:
        text:
    duration:
      name: Duration
      default: 10
      selector:
        number:
          min: 1
          max: 600
          unit_of_measurement: s
    blink:
      name: Blink
      default: false
      selector:
        boolean:
    wake:
      name: Wake a panel that is off
      default: true
      selector:
        boolean:

mode: queued

variables:
  panels: !input panels
  wanted_state: !input state
  message: !input message
  duration: !input duration
  blink: !input blink
  wake: !input wake

triggers:
  - trigger: state
    entity_id: !input sources
    # An entity that comes back has not changed.
    not_from: unavailable
    not_to: [unavailable, unknown]

conditions:
  - "{{ trigger.from_state is not none and trigger.to_state is not none }}"
  - >-
    {{ trigger.to_state.domain in ['event', 'button', 'input_button']
       or trigger.to_state.state == wanted_state }}

actions:
  - repeat:
      # A panel's status sensor has this attribute while paneld is connected.
      for_each: >-
        {{ panels | map('device_entities') | sum(start=[])
           | map('state_attr', 'panel_topic') | select | list }}
      sequence:
        - action: mqtt.publish
          data:
            topic: "{{ repeat.item }}/notify/set"
            payload: >-
              {{ {'text': message | string or trigger.to_state.name,
                  'name': (trigger.entity_id | replace('.', '-'))[-32:],
                  'duration_s': duration,
                  'blink_ms': 500 if blink else 0,
                  'wake': wake} | to_json }}
