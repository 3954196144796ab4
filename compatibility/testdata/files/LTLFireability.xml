<property-set>
<property><id>lamp-00</id><formula><all-paths><globally>
<is-fireable><transition>up</transition></is-fireable>
</globally></all-paths></formula></property>
<property><id>lamp-01</id><formula><all-paths><globally>
<finally><is-fireable><transition>up</transition></is-fireable></finally>
</globally></all-paths></formula></property>
</property-set>
