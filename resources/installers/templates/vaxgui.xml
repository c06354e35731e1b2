<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-vaxgui-project">
    <comment>vaxgui project</comment>
    <icon name="vaxgui"/>
    <glob pattern="*.vaxproj"/>
  </mime-type>
</mime-info>
