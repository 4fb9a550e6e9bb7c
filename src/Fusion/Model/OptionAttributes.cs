namespace VipLive.Fusion.Model;

/// <summary>Marks an option that can be zero. Numbers without a mark must be positive.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class MayBeZeroAttribute : Attribute;

/// <summary>Marks an option that can have any finite value.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class MayBeNegativeAttribute : Attribute;
