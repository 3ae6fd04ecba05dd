blueprint:
  name: Show a sensor on a panel
  description: >-
    Keeps a page of a paneld panel showing a sensor. A number has the sensor's unit and display
    precision. The page goes while the sensor has no value, and a quarter of an hour after Home
    Assistant has stopped.
  domain: automation
  homeassistant:
    min_version: 2024.11.0
  input:
    panel:
      name: Panel
      selector:
        device:
          filter:
            integration: mqtt
            manufacturer: paneld
    sensor:
      name: Sensor
      description: Any entity whose state you want to see.
      selector:
        entity:
    label:
      name: Label
      description: A few letters at the left of the value, such as "out".
      default: ""
      selector:
        text:
    dwell:
      name: Length of its turn
      description: How long the page shows when the panel has others.
      default: 5
      selector:
        number:
          min: 1
          max: 60
          unit_of_measurement: s

mode: queued
max_exceeded: silent

trigger_variables:
  panel: !input panel

variables:
  sensor: !input sensor
  label: !input label
  dwell: !input dwell
  # The panel's status sensor has this attribute while paneld is connected.
  topic: >-
    {{ device_entities(panel) | map('state_attr', 'panel_topic') | select | first | default('') }}

triggers:
  - trigger: state
    entity_id: !input sensor
    to: ~
  # paneld has come back, and may have missed a change.
  - trigger: template
    value_template: >-
      {{ device_entities(panel) | map('state_attr', 'panel_topic') | select | list != [] }}
  # These two show the page at once when the automation is saved, and keep it from expiring.
  - trigger: event
    event_type: automation_reloaded
  - trigger: time_pattern
    minutes: /5

conditions:
  - "{{ topic != '' }}"

actions:
  - action: mqtt.publish
    data:
      # The page is named after the entity, in at most 32 characters that are no reserved word.
      topic: >-
        {%- set name = sensor | regex_replace('^sensor[.](?!(all|main|none)$)', '') -%}
        {%- set name = name | replace('.', '-') -%}
        {{ topic }}/pages/{{ name if name | length <= 32 else name[:14] ~ '-' ~ name[-17:] }}/set
      # An empty payload removes the page.
      payload: >-
        {% if has_value(sensor) and states(sensor) %}
          {% set value = states(sensor, rounded=true) %}
          {% set unit = state_attr(sensor, 'unit_of_measurement') or '' %}
          {% set page = {'ttl_s': 900, 'dwell_s': dwell} %}
          {% if value is match('-?(0|[1-9][0-9]*)([.][0-9]+)?$') %}
            {% set decimals = [value.partition('.')[2] | length, 9] | min %}
            {% set page = dict(page, number=value | float, decimals=decimals) %}
            {% set page = dict(page, unit=unit[:16]) if unit else page %}
            {% set page = dict(page, label=label[:16]) if label else page %}
          {% else %}
            {% if is_state_attr(sensor, 'device_class', 'timestamp') %}
              {% set value = as_timestamp(value) | timestamp_custom('%H:%M') %}
            {% endif %}
            {% set page = dict(page, text=[label, value, unit] | select | join(' ')) %}
          {% endif %}
          {{ page | to_json }}
        {% endif %}
