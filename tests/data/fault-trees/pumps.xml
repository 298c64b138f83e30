<?xml version="1.0"?>
<opsa-mef>
  <define-fault-tree name="Cooling">
    <label>Three pumps &amp; a valve</label>
    <define-gate name="NoFlow">
      <label>No flow</label>
      <or>
        <gate name="TooFew"/><event name="TooFew"/>
        <and><basic-event name="network"/><event name="true"/></and>
      </or>
    </define-gate>
    <define-gate name="TooFew">
      <atleast min="2"><basic-event name="A"/><basic-event name="B"/><basic-event name="C"/></atleast>
    </define-gate>
    <define-CCF-group name="Pumps" model="beta-factor">
      <members><basic-event name="A"/><basic-event name="B"/><basic-event name="C"/></members>
      <distribution><exponential><parameter name="Rate"/><system-mission-time/></exponential></distribution>
      <factor level="3"><float value="0.1"/></factor>
    </define-CCF-group>
  </define-fault-tree>
  <model-data>
    <define-parameter name="Rate" unit="hours-1"><float value="2e-6"/></define-parameter>
    <define-basic-event name="network"><label>Control: "lost"</label><float value="0.01"/></define-basic-event>
    <define-basic-event name="true">
      <exponential><float value="1e-5"/><int value="100"/></exponential>
    </define-basic-event>
  </model-data>
</opsa-mef>
