<property-set>
<property><id>lamp-00</id><formula><all-paths><globally>
<integer-le><tokens-count><place>on</place></tokens-count><integer-constant>1</integer-constant></integer-le>
</globally></all-paths></formula></property>
<property><id>lamp-01</id><formula><all-paths><globally>
<integer-le><tokens-count><place>on</place></tokens-count><integer-constant>0</integer-constant></integer-le>
</globally></all-paths></formula></property>
</property-set>
