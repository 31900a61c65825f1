<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-venturi-session">
    <comment>Venturi session</comment>
    <sub-class-of type="application/json"/>
    <icon name="venturi"/>
    <glob pattern="*.venturi"/>
  </mime-type>
</mime-info>
